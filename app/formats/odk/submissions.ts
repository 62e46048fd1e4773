import { posix } from 'node:path';
import type { ImportOptions } from '../../shared/exchange/options';
import type { Tag } from '../../shared/notes/tags';
import { FormatError } from '../error';
import { openSource } from '../files/source';
import type { ZipEntry } from '../files/zip';
import { quote, type Draft, type DraftEvent } from '../records/draft';
import { deriveId } from '../records/ids';
import type { Intake } from '../records/intake';
import { linksInValues } from '../records/links';
import { findTable, hasPositions } from '../tables/columns/header';
import { openCsv } from '../tables/csv/read';
import { importSheets } from '../tables/import';
import { cellAt, sampleOf, type Sheet } from '../tables/sheet';

/** These only tie the tables together. */
const TIES = /^(KEY|PARENT_KEY|SET-OF-.*)$/;

interface FormTable {
  readonly name: string;
  readonly sheet: Sheet;
  readonly givesNotes: boolean;
  /** By their lines. */
  readonly entries: Map<number, Entry>;
}

/** A submission, or one round of a repeat in it. */
interface Entry {
  readonly table: FormTable;
  readonly line: number;
  readonly key: string;
  readonly parentKey: string;
  readonly answers: readonly Tag[];
  readonly children: Entry[];
  parent?: Entry;
  isKept?: boolean;
}

/**
 * Each table with positions gives notes, and those of a repeat also get their submission's answers.
 * A repeat without positions gives comments on the note that it belongs to.
 */
export async function* readSubmissions(
  files: readonly ZipEntry[],
  options: ImportOptions,
  intake: Intake,
): AsyncGenerator<void> {
  const tables: FormTable[] = [];
  for (const file of files) {
    const table = await loadTable(file, options, intake, tables.length > 0);
    if (table) tables.push(table);
    else if (tables.length > 0)
      intake.finding(`${quote(file.name)} is no repeat, and was left out.`);
    else
      throw new FormatError(
        `The zip archive holds ${files.length} files that could have notes. Unpack it, and import them one by one.`,
      );
  }
  const names = tables.map(({ name }) => name);
  if (options.sheet !== undefined && !names.includes(options.sheet))
    throw new FormatError(
      `The archive has no table ${quote(options.sheet)}. Choose one of ${names.map(quote).join(', ')}.`,
    );
  const entries = tables.flatMap((table) => [...table.entries.values()]);
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  for (const entry of entries) {
    const parent = byKey.get(entry.parentKey);
    // A repeat's key goes on from its parent's, which rules out a circle.
    if (!parent || parent.key.length >= entry.key.length) continue;
    entry.parent = parent;
    parent.children.push(entry);
  }

  const placed = tables.filter(({ givesNotes }) => givesNotes);
  const sheets = (placed.length > 0 ? placed : tables).map(({ sheet, entries: byLine }): Sheet => ({
    ...sheet,
    complete: (draft, line) => complete(draft, byLine.get(line), files[0]?.name ?? ''),
  }));
  yield* importSheets(sheets, { name: names[0] ?? '', options, layout: { sheets: names } }, intake);

  for (const { name, givesNotes, entries: byLine, sheet } of tables) {
    if (givesNotes) continue;
    const kept = name === names[0] ? 'tags of its repeats’ notes' : 'comments on their submissions';
    intake.finding(`The rows of ${quote(name)} give no notes, and were kept as ${kept}.`);
    for (const { isKept, line } of byLine.values())
      if (!isKept) intake.skip(sheet.where(line), 'The row belongs to none that has a position.');
  }
}

async function loadTable(
  file: ZipEntry,
  options: ImportOptions,
  intake: Intake,
  isRepeat: boolean,
): Promise<FormTable | undefined> {
  const name = posix.basename(file.name).slice(0, -'.csv'.length);
  const csv = await openCsv(await openSource(file, intake, options), intake);
  const sheet: Sheet = { ...csv.sheet, where: (line) => `${name}.csv, line ${line}` };
  const sample = await sampleOf(sheet);
  const [header] = sample;
  const headers = header?.cells ?? [];
  if (!headers.includes(isRepeat ? 'PARENT_KEY' : 'KEY')) return undefined;
  const givesNotes =
    options.sheet === undefined
      ? [{}, options].some((given) => hasPositions(findTable(sample, given)))
      : options.sheet === name;
  const table: FormTable = { name, sheet, givesNotes, entries: new Map() };
  for await (const rows of sheet.rows('preview'))
    for (const row of rows) {
      const { line } = row;
      if (line === header?.line) continue;
      const answers = headers
        .map((key, column): Tag => [key, cellAt(row, column)])
        .filter(([key, value]) => value !== '' && !TIES.test(key));
      const key = cellAt(row, headers.indexOf('KEY'));
      const parentKey = cellAt(row, headers.indexOf('PARENT_KEY'));
      table.entries.set(line, { table, line, key, parentKey, answers, children: [] });
    }
  return table;
}

const ancestorsOf = ({ parent }: Entry): Entry[] =>
  parent ? [parent, ...ancestorsOf(parent)] : [];

const unplacedIn = ({ children }: Entry): Entry[] =>
  children.flatMap((child) => (child.table.givesNotes ? [] : [child, ...unplacedIn(child)]));

function complete(draft: Draft, entry: Entry | undefined, document: string): Draft {
  if (!entry) return draft;
  const [ancestors, unplaced] = [ancestorsOf(entry), unplacedIn(entry)];
  for (const kept of [...ancestors, ...unplaced]) kept.isKept = true;
  const submission = new Map((ancestors.at(-1) ?? entry).answers);
  const [at, name] = [submission.get('SubmissionDate'), submission.get('SubmitterName')];
  const tags = new Map(draft.tags);
  for (const { table, answers } of ancestors)
    for (const [key, value] of answers)
      if (!/^(SubmissionDate|SubmitterName)$/.test(key))
        tags.set(tags.has(key) ? `${table.name}:${key}` : key, value);
  const comments = unplaced.map((round): DraftEvent => {
    const title = round.key.slice(round.key.indexOf('/') + 1);
    const text = [title, ...round.answers.map((answer) => answer.join(': '))].join('\n');
    return { action: 'commented', text, at, name, key: `odk.${deriveId(text)}` };
  });
  const opening = draft.events.map((event) => ({ ...event, name: event.name ?? name }));
  const shown = [entry, ...unplaced, ...ancestors.filter(({ table }) => !table.givesNotes)];
  return {
    ...draft,
    source: entry.parentKey && entry.key ? `odk:${entry.key}` : draft.source,
    createdAt: draft.createdAt ?? at,
    tags: [...tags],
    events: [...opening, ...comments],
    linked: { document, links: linksInValues(shown.flatMap(({ answers }) => answers)) },
  };
}
