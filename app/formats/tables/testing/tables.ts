import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import yazl from 'yazl';
import { FormatError } from '../../error';
import { newFolder, read } from '../../testing/files';
import { writeNotes } from '../../write';

export async function refusal(content, options = {}) {
  const error = await read(content, options).catch((caught) => caught);
  expect(error).toBeInstanceOf(FormatError);
  return { message: error.message, ...error.question };
}

export async function exported(format, notes) {
  const path = join(newFolder(), 'output');
  await writeNotes(path, format, Readable.from([notes]));
  return readFileSync(path);
}

export const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const row = (...cells) => `<row>${cells.join('')}</row>`;

/** `formats` are those of the styles from 1 on. A sheet whose name starts with a dot is hidden. */
export function workbook(sheets, { strings = [], formats = [], is1904 = false, prefix = '' } = {}) {
  const zip = new yazl.ZipFile();
  const add = (path, xml) =>
    zip.addBuffer(Buffer.from(xml.replace(/<(\/?)/g, `<$1${prefix}`)), `xl/${path}`);
  const names = Object.keys(sheets);
  const each = (items, xml) => items.map(xml).join('');
  add(
    'workbook.xml',
    `<workbook><workbookPr date1904="${is1904}"/><sheets>${each(names, (name, i) => `<sheet name="${name}" r:id="r${i}" state="${name[0] === '.' ? 'hidden' : 'visible'}"/>`)}</sheets></workbook>`,
  );
  add(
    '_rels/workbook.xml.rels',
    `<Relationships>${each(names, (_, i) => `<Relationship Id="r${i}" Type="a/worksheet" Target="/xl/s${i}.xml"/>`)}</Relationships>`,
  );
  add('sharedStrings.xml', `<sst>${each(strings, (xml) => `<si>${xml}</si>`)}</sst>`);
  add(
    'styles.xml',
    `<styleSheet><numFmts>${each(formats, (code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>`)}</numFmts><cellXfs><xf/>${each(formats, (_, i) => `<xf numFmtId="${164 + i}"/>`)}</cellXfs></styleSheet>`,
  );
  names.forEach((name, i) =>
    add(`s${i}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`),
  );
  zip.end();
  return buffer(zip.outputStream);
}
