import type { Tag } from '../../shared/notes/tags';
import type { Link } from './draft';

const FILE_NAME = /[^.\s]\.[a-z][a-z\d]{1,3}$/i;
/** Names may have spaces and commas, so a list is parted only after an extension. */
const BETWEEN_NAMES = /(?<=\.[a-z][a-z\d]{1,3})"?[;,|\s]+"?/i;

/** The files that values may name, each alone or in a list. */
export const linksInValues = (tags: readonly Tag[]): Link[] =>
  tags
    .flatMap(([, value]) => value.replace(/^\["|"\]$/g, '').split(BETWEEN_NAMES))
    .filter((address) => FILE_NAME.test(address))
    // One with spaces may be a sentence, which is not missed if no file has that name.
    .map((address) => ({ address, kind: address.includes(' ') ? 'value' : 'link' }));
