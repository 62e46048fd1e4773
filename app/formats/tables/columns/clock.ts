import type { ImportOptions } from '../../../shared/exchange/options';
import { quote } from '../../records/draft';
import type { Columns, ContentReader } from '../content';
import { cellAt, type Row } from '../sheet';
import { DateSurvey, parseDate, type DateOrder } from './dates';
import { plainName, wordsOf } from './names';

const among = (words: string): ReadonlySet<string> => new Set(words.split(' ').map(plainName));

const DATE_WORDS = among('date day datum dato fecha data tarih дата 日期 日付 날짜');
const TIME_WORDS = among(
  'time zeit uhrzeit heure hora ora orario tijd tid godzina czas čas saat время 时间 時間 時刻 시간',
);
/** Words that leave a column's meaning as it is. */
const FILLER = /^(utc|gmt|of|h+|m+|s+|d+|y+|hhmm(ss)?|yyyymmdd|24|24h)$/;
/** Such a time is not when the note was made. */
const OTHER_EVENT = /\b(end|due|closed?|closing|next|last|expir|modif|edit|updat|birth)/;

const CLOCK =
  /^(\d\d?)[:h](\d\d)(?![\d.,])(.*)$|^(\d\d)\.?(\d\d)\.?(\d\d(?:\.\d+)?)$|^(\d\d?)\.(\d\d) ?Uhr$/i;
const MIDNIGHT = /[T ]0?0:00(:00(\.0+)?)?Z?$/;

/** The header's other words, if it has one of `words`. */
function stemOf(header: string, words: ReadonlySet<string>): string | undefined {
  const all = wordsOf(header);
  const rest = all.filter((word) => !words.has(word));
  return rest.length < all.length ? rest.filter((word) => !FILLER.test(word)).join(' ') : undefined;
}

/** The header of the time of day that goes with a date: `GPS Time` for `GPS Date`, else a plain `Time`. */
export function clockHeaderFor(date: string, headers: readonly string[]): string | undefined {
  const others = headers.filter((header) => header !== date);
  const named = (stem: string | undefined): string | undefined =>
    stem === undefined ? stem : others.find((header) => stemOf(header, TIME_WORDS) === stem);
  return named(stemOf(date, DATE_WORDS)) ?? named('');
}

/** Undefined unless the one is only a date and the other only a time of day. */
export function joinTime(date: string, clock: string, order: DateOrder): string | undefined {
  const [hours, minutes, rest = ''] =
    CLOCK.exec(clock.replace(/ ?(Uhr|h)$/i, (unit) => (clock.includes(':') ? '' : unit)))
      ?.slice(1)
      .filter((part?: string) => part !== undefined) ?? [];
  const day = parseDate(date.replace(MIDNIGHT, ''), order)?.replace(MIDNIGHT, '');
  if (!hours || !minutes || day?.length !== 10) return undefined;
  return parseDate(`${day} ${hours}:${minutes}${/^\d/.test(rest) ? ':' : ''}${rest}`, order);
}

/** Makes one opening time of a column of dates and one of times, where the table has such a pair. */
export function withClock(
  readContent: ContentReader,
  { headers, roles, dateOrder }: Columns,
  sample: readonly Row[],
  options: ImportOptions,
  finding: (sentence: string) => void,
): ContentReader {
  const isDate = (header: string): boolean =>
    !OTHER_EVENT.test(stemOf(header, DATE_WORDS) ?? 'end');
  const dateColumns =
    roles.created === undefined
      ? headers.flatMap((header, column) => (isDate(header) ? [column] : []))
      : [roles.created];
  for (const date of options.columns?.created === null ? [] : dateColumns) {
    const dateHeader = headers[date] ?? '';
    const clockHeader = clockHeaderFor(dateHeader, headers);
    if (clockHeader === undefined) continue;
    const clock = headers.indexOf(clockHeader);
    const rows = sample.filter((row) => cellAt(row, date) !== '' && cellAt(row, clock) !== '');
    const survey = new DateSurvey();
    for (const row of rows) survey.add(cellAt(row, date), '');
    const order = date === roles.created ? dateOrder : (options.dateOrder ?? survey.order);
    const timeIn = (row: Row): string | undefined =>
      order && joinTime(cellAt(row, date), cellAt(row, clock), order);
    if (rows.length === 0 || rows.filter(timeIn).length < rows.length * 0.8) continue;
    finding(`${quote(dateHeader)} and ${quote(clockHeader)} were read as one opening time.`);
    if (rows.some((row) => !/Z|UTC|GMT|[+-]\d/i.test(cellAt(row, clock))))
      finding('Times that name no time zone were read as UTC.');
    return (row, taken, repair) => {
      const [apart, createdAt] = [readContent(row, taken, repair), timeIn(row)];
      if (!createdAt) return apart;
      const tags = apart.tags.filter(([key]) => key !== dateHeader && key !== clockHeader);
      return { ...apart, createdAt, tags, knownBy: apart };
    };
  }
  return readContent;
}
