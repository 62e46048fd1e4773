import { areSortedAndUnique, toTags, NO_TAGS, type Tag, type Tags } from '../../shared/notes/tags';
import {
  cleanText,
  formatCount,
  isLongerThan,
  MAX_TAG_LENGTH,
  MAX_TEXT_LENGTH,
  truncate,
} from '../../shared/notes/text';
import { quote, type Repair } from './draft';

/** V8 copies anything shorter by itself. */
const SHORTEST_SLICE = 13;

export function fitText(text: string, repair: Repair): string {
  if (text === '') return text;
  const clean = cleanText(text);
  if (clean !== text) repair('Characters that a note cannot hold were replaced with “\uFFFD”.');
  // A parser's strings are slices that keep a whole chunk of the file alive; this makes a copy.
  return clean.length < SHORTEST_SLICE ? clean : ` ${clean}`.slice(1);
}

const shorten = (text: string): string =>
  isLongerThan(text, MAX_TAG_LENGTH) ? `${truncate(text, MAX_TAG_LENGTH - 1)}…` : text;

export function fitName(text: string | undefined, repair: Repair): string | undefined {
  if (text === undefined) return undefined;
  if (isLongerThan(text, MAX_TAG_LENGTH))
    repair(`The name ${quote(text)} was cut to ${MAX_TAG_LENGTH} characters.`);
  return shorten(fitText(text, repair));
}

export interface Body {
  readonly text: string;
  readonly tags: Tags;
  /** The rest of a text that is too long, in pieces that each fit a comment. */
  readonly overflow: readonly string[];
}

/** What cannot be a tag as it stands is added to the text as `key=value`, so that none is lost. */
export function fitBody(rawText: string, rawTags: readonly Tag[], repair: Repair): Body {
  let text = fitText(rawText, repair);
  let tags = NO_TAGS;
  if (rawTags.length > 0) {
    const [fitting, spilled] = fitTags(rawTags, repair);
    tags = fitting;
    if (spilled.length > 0) text += `${text && '\n\n'}${spilled.join('\n')}`;
  }
  if (!isLongerThan(text, MAX_TEXT_LENGTH)) return { text, tags, overflow: [] };
  repair(`A text of over ${formatCount(MAX_TEXT_LENGTH)} characters continues in comments.`);
  const [first = '', ...overflow] = text.match(new RegExp(`.{1,${MAX_TEXT_LENGTH}}`, 'gsu')) ?? [];
  return { text: first, tags, overflow };
}

const SHORT_AND_PLAIN = /^[ -~]{1,12}$/;

/** Such a tag needs neither mending nor copying. */
const isShortAndPlain = ([key, value]: Tag): boolean =>
  SHORT_AND_PLAIN.test(key) && SHORT_AND_PLAIN.test(value);

function fitTags(rawTags: readonly Tag[], repair: Repair): [tags: Tags, spilled: string[]] {
  if (rawTags.every(isShortAndPlain) && areSortedAndUnique(rawTags)) return [rawTags, []];
  const tags = new Map<string, string>();
  const spilled: string[] = [];
  const empty: string[] = [];
  for (const [rawKey, rawValue] of rawTags) {
    if (rawValue === '') {
      empty.push(rawKey);
      continue;
    }
    const [key, value] = [fitText(rawKey, repair), fitText(rawValue, repair)];
    const [shortKey, shortValue] = [shorten(key), shorten(value)];
    let fault: string | undefined;
    if (key === '') fault = 'has no key';
    else if ((tags.get(shortKey) ?? shortValue) !== shortValue) fault = 'has a second value';
    else tags.set(shortKey, shortValue);
    if (shortKey !== key || shortValue !== value) fault ??= `is over ${MAX_TAG_LENGTH} characters`;
    if (!fault) continue;
    spilled.push(`${key}=${value}`);
    repair(`The tag ${quote(key || value)} ${fault}, and was added to the text in full.`);
  }
  if (empty.length > 0) {
    const more = empty.length > 5 ? ` and ${empty.length - 5} more` : '';
    repair(
      `Tags without a value were left out: ${empty.slice(0, 5).map(quote).join(', ')}${more}.`,
    );
  }
  return [toTags(tags), spilled];
}
