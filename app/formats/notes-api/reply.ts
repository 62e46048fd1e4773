import { Readable } from 'node:stream';
import type { NoteRecord } from '../../shared/exchange/record';
import { FormatError } from '../error';
import { Intake } from '../records/intake';
import { parseElements, textOf, type XmlElement } from '../text/elements';
import { rootElement } from '../text/xml';
import { toDraft } from './read';

export interface NotesReply {
  readonly records: readonly NoteRecord[];
  /** With any that could not be read, since a page is full by this. */
  readonly count: number;
}

/** Calls `visit` with each element of an API reply once it is whole, and drops those for which it gives true. */
export async function readReply(
  xml: string,
  visit: (element: XmlElement) => boolean,
  intake: Intake = new Intake(),
): Promise<void> {
  if (rootElement(xml.slice(0, 2000).trimStart()) !== 'osm')
    throw new FormatError(
      'The answer is not from an OpenStreetMap API. Check the server’s address, and whether this network needs you to sign in.',
    );
  const steps = parseElements(Readable.from([xml]), intake, visit);
  while (!(await steps.next()).done);
}

/** Reads notes as a file of them is read, but their identity is the number in `realm`, whatever they claim. */
export async function readNotesReply(xml: string, realm: string): Promise<NotesReply> {
  const intake = new Intake();
  let count = 0;
  const visit = (element: XmlElement): boolean => {
    if (element.name !== 'note') return false;
    count++;
    const number = textOf(element, 'id') ?? '';
    if (/^[1-9]\d{0,17}$/.test(number))
      intake.add({ ...toDraft(element), id: undefined, source: realm + number });
    return true;
  };
  await readReply(xml, visit, intake);
  return { records: intake.take(), count };
}
