import { FormatError } from '../error';
import type { Source } from '../format';
import { AS_JPEG, isCompanion } from '../photos/kinds';
import { isBinary } from '../text/decode';
import { backupKindOf, WHERE_TO_RESTORE } from './backup-kind';
import type { Zip, ZipEntry } from './zip';

const CHOOSE = 'Choose a file of notes, waypoints or rows with positions.';
const FROM_GIS = 'Save the layer as a GeoPackage, in QGIS for example.';
const UNPACK = 'Unpack it, and choose the file inside.';

type Kind = readonly [sign: RegExp, kind: string, wayOut: string];

/** By their first bytes, in hexadecimal. */
const FILES: readonly Kind[] = [
  [/^255044462d/, 'a PDF document', CHOOSE],
  [
    /^(89504e47|474946383[79]61|49492a00|4d4d002a|52494646.{8}57454250|0000.{4}66747970(61766966|63727820))/,
    'a picture other than a JPEG or a HEIC',
    AS_JPEG,
  ],
  [
    /^(0000.{4}66747970|52494646.{8}(57415645|41564920)|4f67675300)/,
    'a video or a recording',
    CHOOSE,
  ],
  [
    /^d0cf11e0a1b11ae1/,
    'an old Excel (.xls) or Office file, or one with a password',
    'Save it as .xlsx without a password, or as CSV.',
  ],
  [/^7b5c727466/, 'a word processor’s document', CHOOSE],
  [/^53514c69746520666f726d6174203300/, 'an SQLite database other than a GeoPackage', FROM_GIS],
  [/^41433130(3[0-9]){2}00/, 'an AutoCAD drawing (.dwg)', 'Save it as DXF.'],
  [/^504d54696c657303/, 'a PMTiles basemap', CHOOSE],
  [/^.{12}4f534d486561646572/, 'OpenStreetMap map data (.pbf)', CHOOSE],
  [/^(0c|0e).{14}2e464954/, 'a Garmin FIT recording', 'Export it as GPX.'],
  [/^(fd377a585a00|377abcaf271c|28b52ffd|526172211a07)/, 'an xz, 7z, zstd or RAR archive', UNPACK],
  [/^(1f8b|504b0304|.{514}7573746172(00|20))/, 'a tar archive, or one archive in another', UNPACK],
];

/** By the name of an entry. */
const ARCHIVES: readonly Kind[] = [
  [/^(word|ppt)\/[^/]+\.xml$/, 'a Word or PowerPoint document', CHOOSE],
  [/^Index\/.*\.iwa$/, 'a Numbers file', 'Save it as .xlsx or CSV.'],
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)', 'Save it as .xlsx or CSV.'],
  [
    /\.qgs$/i,
    'a QGIS project without its layers',
    'Choose a layer’s file, or the project’s folder.',
  ],
];

const refusal = ([, kind, wayOut]: Kind): FormatError =>
  new FormatError(`The file is ${kind}, which Cairn cannot import. ${wayOut}`);

/** Names a file that is not text for what it is. */
export function checkIsText({ start, head }: Source): void {
  const backup = backupKindOf(start);
  if (backup) throw new FormatError(WHERE_TO_RESTORE[backup]);
  const hex = start.toString('hex', 0, 264);
  const kind = FILES.find(([sign]) => sign.test(hex));
  if (kind) throw refusal(kind);
  if (isBinary(start)) throw new FormatError(`The file holds binary data, not text. ${CHOOSE}`);
  if (head === '') throw new FormatError('The file is empty. Copy, download or export it again.');
}

/** The files in an archive that could have notes. Refuses an archive that is a document itself. */
export function noteEntries({ entries }: Zip, extensions: readonly string[]): ZipEntry[] {
  const kind = ARCHIVES.find(([sign]) => entries.some(({ name }) => sign.test(name)));
  if (kind) throw refusal(kind);
  return entries.filter(({ name }) => {
    const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
    return extensions.includes(extension) && !/(^|\/)(\.|__MACOSX\/)/.test(name);
  });
}

/** The one file of notes in an archive that was zipped to be sent. */
export function chooseEntry(zip: Zip, extensions: readonly string[]): ZipEntry {
  const all = noteEntries(zip, extensions);
  const own = all.filter(({ name }) => !isCompanion(name));
  const candidates = own.length > 0 ? own : all;
  const [first, second] = candidates;
  if (!first) throw new FormatError(`The zip archive holds no file of a known kind. ${CHOOSE}`);
  if (!second) return first;
  throw new FormatError(
    `The zip archive holds ${candidates.length} files that could have notes. Unpack it, and import them one by one.`,
  );
}
