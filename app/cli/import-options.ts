import { InvalidArgumentError, Option, type Command } from 'commander';
import { FormatError } from '../formats/error';
import { describeFileError } from '../formats/files/errors';
import type { ReadOptions } from '../formats/format';
import { parseClockError, zoneNamed } from '../shared/exchange/camera-clock';
import {
  COLUMN_ROLES,
  NOTATIONS,
  POINT_FORMATS,
  type Candidate,
  type ColumnRole,
  type ImportOptions,
  type Need,
} from '../shared/exchange/options';
import { toTags, type Tag } from '../shared/notes/tags';
import { tagFault } from '../shared/notes/text';
import { parseNonEmpty } from './options';

/** The flags as Commander hands them over. */
export interface ImportFlags extends Omit<ImportOptions, 'columns' | 'tags'> {
  readonly column?: ImportOptions['columns'];
  readonly tag?: readonly Tag[];
  readonly track?: readonly string[];
}

export const withImportOptions = (command: Command): Command =>
  command
    .option(
      '--crs <CRS>',
      'the coordinate system: an EPSG code, a PROJ string or WKT',
      parseNonEmpty,
    )
    .option('--encoding <NAME>', 'the text’s encoding, such as windows-1250', parseNonEmpty)
    .option(
      '--separator <CHAR>',
      'what stands between a table’s cells; “tab” for a tab',
      parseSeparator,
    )
    .option('--sheet <NAME>', 'read only this sheet (default: all that have positions)')
    .option('--layer <NAME>', 'the layer of a GIS file to read (default: the only one with points)')
    .option(
      '--column <ROLE=HEADER>',
      `a table’s column for a role (${COLUMN_ROLES.join(', ')}), or ROLE= for none; repeatable`,
      addColumn,
    )
    .addOption(
      new Option('--axis-order <ORDER>', 'of the two numbers of a position').choices([
        'lat-lon',
        'lon-lat',
      ]),
    )
    .addOption(
      new Option('--notation <NAME>', 'of degrees packed into one number, like 4630.72').choices(
        NOTATIONS,
      ),
    )
    .addOption(
      new Option('--letter-o <SIDE>', 'what an O beside a longitude means').choices([
        'east',
        'west',
      ]),
    )
    .addOption(
      new Option('--hemisphere <SIDE>', 'of UTM zones that do not tell it').choices([
        'north',
        'south',
      ]),
    )
    .addOption(
      new Option('--point-format <ORDER>', 'of a list of points with no header').choices(
        POINT_FORMATS,
      ),
    )
    .addOption(
      new Option('--date-order <ORDER>', 'of dates like 01/02/2026').choices([
        'day-month',
        'month-day',
      ]),
    )
    .option('--shapes', 'read each line, area and track as a note at its centre')
    .option('--track <GPX>', 'place photos without a position by their time; repeatable', addTrack)
    .option(
      '--time-zone <ZONE>',
      'of the camera’s clock, like +02:00 or Europe/Berlin (default: detected)',
      parseTimeZone,
    )
    .option(
      '--clock-ahead <TIME>',
      'how fast the camera’s clock is, like 40 or 2:30; negative if it is slow',
      parseClockAhead,
    )
    .option('--tag <KEY=VALUE>', 'add a tag to every note; repeatable', addTag);

export function importOptionsFrom(flags: ImportFlags): ReadOptions {
  const { crs, encoding, separator, sheet, axisOrder, dateOrder, shapes } = flags;
  const tags = flags.tag && toTags(flags.tag).map(([key, value]): [string, string] => [key, value]);
  return {
    crs,
    encoding,
    separator,
    sheet,
    layer: flags.layer,
    columns: flags.column,
    axisOrder,
    notation: flags.notation,
    letterO: flags.letterO,
    hemisphere: flags.hemisphere,
    pointFormat: flags.pointFormat,
    dateOrder,
    shapes,
    tags,
    tracks: flags.track,
    timeZone: flags.timeZone,
    clockAhead: flags.clockAhead,
  };
}

const addTrack = (path: string, tracks: readonly string[] = []): readonly string[] => [
  ...tracks,
  parseNonEmpty(path),
];

function parseTimeZone(text: string): string {
  if (zoneNamed(text)) return text;
  throw new InvalidArgumentError('Give an offset like +02:00, or a name like Europe/Berlin.');
}

function parseClockAhead(text: string): number {
  const seconds = parseClockError(text);
  if (seconds !== undefined) return seconds;
  throw new InvalidArgumentError('Give seconds, M:SS or H:MM:SS, such as 40 or -2:30.');
}

function parseSeparator(text: string): string {
  if (/^(tab|\\t)$/i.test(text)) return '\t';
  if (text.length === 1) return text;
  throw new InvalidArgumentError('Give one character, or “tab”.');
}

function splitPair(text: string, example: string): Tag {
  const at = text.indexOf('=');
  if (at < 0) throw new InvalidArgumentError(`Write it like ${example}.`);
  return [text.slice(0, at), text.slice(at + 1)];
}

function addColumn(text: string, columns: ImportFlags['column']): ImportFlags['column'] {
  const [role, header] = splitPair(text, 'lat=Breite');
  if (!COLUMN_ROLES.includes(role as ColumnRole))
    throw new InvalidArgumentError(`The roles are ${COLUMN_ROLES.join(', ')}.`);
  return { ...columns, [role]: header === '' ? null : header };
}

function addTag(text: string, tags: readonly Tag[] = []): readonly Tag[] {
  const [key, value] = splitPair(text, 'survey=spring');
  const fault = tagFault(key) ?? tagFault(value);
  if (fault) throw new InvalidArgumentError(`Its ${tagFault(key) ? 'key' : 'value'} ${fault}.`);
  return [...tags, [key, value]];
}

const FLAGS: Record<Exclude<Need, 'reading'>, string> = {
  crs: '--crs EPSG:CODE',
  encoding: '--encoding NAME',
  layer: '--layer NAME',
  separator: '--separator CHAR',
  columns: '--column lat=HEADER --column lon=HEADER, or --column ROLE=HEADER for another role',
  axisOrder: '--axis-order lat-lon or --axis-order lon-lat',
  dateOrder: '--date-order day-month or --date-order month-day',
};

/** Single quotes keep a header as it is in every shell that people paste into, but for cmd.exe. */
const asArgument = (text: string): string =>
  /^[\p{L}\d_=.:/-]+$/u.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

function describeCandidate({ label, options, whereabouts }: Candidate): string {
  const { columns = {}, ...others } = options;
  const flags = [
    ...Object.entries(columns).map(
      ([role, header]) => `--column ${asArgument(`${role}=${header ?? ''}`)}`,
    ),
    ...Object.entries(others).map(
      ([name, value]) =>
        `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${asArgument(String(value))}`,
    ),
  ];
  return `\n  ${label}${whereabouts ? `, ${whereabouts}` : ''}:\n    ${flags.join(' ')}`;
}

/** A file's fault, with the flags that answer it if there are any. */
export function describeImportError(error: unknown): string {
  const { need, candidates = [] } = error instanceof FormatError ? error.question : {};
  const advice = need && need !== 'reading' ? ` Use ${FLAGS[need]}.` : '';
  const choices = candidates.length > 0 ? '\nIt can be read in these ways:' : '';
  return describeFileError(error) + advice + choices + candidates.map(describeCandidate).join('');
}
