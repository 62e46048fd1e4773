import { formatCount } from '../../../shared/notes/text';
import { writeZip } from '../../files/write-zip';
import { xmlText } from '../../text/xml';
import { doubleApostrophes, LEADING_COLUMNS, TRAILING_COLUMNS } from '../columns/own';
import type { NoteTable } from '../spool';
import { columnLetters, MAX_COLUMNS, MAX_ROWS } from './grid';

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** Indexes into `cellXfs`. Cells that are not for editing are grey. */
const STYLE = { text: 1, degrees: 2, header: 3, readOnly: 4 };

const font = (extra: string): string => `<font>${extra}<name val="Calibri"/></font>`;
const cellStyle = (format: number, fontId: number): string =>
  `<xf numFmtId="${format}" fontId="${fontId}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;

const STYLES = [
  `<styleSheet xmlns="${MAIN}">`,
  '<numFmts count="1"><numFmt numFmtId="164" formatCode="0.0000000"/></numFmts>',
  `<fonts count="3">${font('<sz val="11"/>')}${font('<b/><sz val="11"/>')}${font('<sz val="11"/><color rgb="FF666666"/>')}</fonts>`,
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  `<cellXfs count="5">${cellStyle(0, 0)}${cellStyle(49, 0)}${cellStyle(164, 0)}${cellStyle(49, 1)}${cellStyle(49, 2)}</cellXfs>`,
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
  '</styleSheet>',
].join('');

const relationships = (targets: readonly (readonly [kind: string, target: string])[]): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets
    .map(
      ([kind, target], index) =>
        `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`,
    )
    .join('')}</Relationships>`;

function fixedParts(paths: readonly string[]): Record<string, string> {
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}" ContentType="${TYPE}.${type}+xml"/>`;
  const sheets = paths.map(
    (_, index) =>
      `<sheet name="Notes${index > 0 ? ` ${index + 1}` : ''}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  return {
    '[Content_Types].xml': [
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      '<Default Extension="xml" ContentType="application/xml"/>',
      override('workbook.xml', 'sheet.main'),
      override('styles.xml', 'styles'),
      ...paths.map((path) => override(path, 'worksheet')),
      '</Types>',
    ].join(''),
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships([
      ...paths.map((path) => ['worksheet', path] as const),
      ['styles', 'styles.xml'],
    ]),
    'xl/styles.xml': STYLES,
  };
}

/** Rows beyond what a sheet holds go on in further sheets. */
export async function* writeXlsx(
  table: NoteTable,
  rowsPerSheet = MAX_ROWS - 1,
): AsyncGenerator<Uint8Array> {
  if (table.headers.length > MAX_COLUMNS)
    throw new Error(
      `The notes need ${formatCount(table.headers.length)} columns, and Excel has ${formatCount(MAX_COLUMNS)}. Export fewer notes, or choose CSV.`,
    );
  const paths = Array.from(
    { length: Math.max(1, Math.ceil(table.rowCount / rowsPerSheet)) },
    (_, index) => `worksheets/sheet${index + 1}.xml`,
  );
  yield* writeZip([
    ...Object.entries(fixedParts(paths)).map(([path, xml]) => [path, XML + xml] as const),
    ...paths.map((path, index) => {
      const xml = sheetXml(table, index * rowsPerSheet, (index + 1) * rowsPerSheet);
      return [`xl/${path}`, xml] as const;
    }),
  ]);
}

const escapeText = (text: string): string =>
  xmlText(
    doubleApostrophes(text)
      .replace(/_(?=x[0-9a-f]{4})/gi, '_x005F_')
      .replaceAll('\r', '_x000D_'),
  );

async function* sheetXml(table: NoteTable, from: number, to: number): AsyncGenerator<string> {
  const { headers, lengths } = table;
  const letters = headers.map((_, column) => columnLetters(column));
  const styles = headers.map((_, column) => {
    if (/itude$/.test(LEADING_COLUMNS[column] ?? '')) return STYLE.degrees;
    return column < headers.length - TRAILING_COLUMNS.length ? STYLE.text : STYLE.readOnly;
  });
  function rowXml(cells: readonly string[], line: number): string {
    let xml = `<row r="${line}">`;
    cells.forEach((text, column) => {
      if (text === '') return;
      const style = line === 1 ? STYLE.header : (styles[column] ?? STYLE.text);
      xml += `<c r="${letters[column] ?? ''}${line}" s="${style}"`;
      xml +=
        style === STYLE.degrees
          ? `><v>${text}</v></c>`
          : ` t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is></c>`;
    });
    return `${xml}</row>`;
  }
  // A column's style makes what is typed into its empty cells text as well.
  const columns = headers.map((header, column) => {
    const width = Math.min(
      column === 0 ? 60 : 40,
      Math.max(header.length + 4, (lengths[column] ?? 0) + 2, 10),
    );
    return `<col min="${column + 1}" max="${column + 1}" width="${width}" style="${styles[column] ?? 0}" customWidth="1"/>`;
  });
  const range = `A1:${letters.at(-1) ?? 'A'}${Math.min(to, table.rowCount) - from + 1}`;
  yield `${XML}<worksheet xmlns="${MAIN}"><dimension ref="${range}"/><sheetViews><sheetView workbookViewId="0">`;
  yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';
  yield `<cols>${columns.join('')}</cols><sheetData>${rowXml(headers, 1)}`;
  let index = 0;
  for await (const rows of table.rows()) {
    let xml = '';
    for (const cells of rows)
      if (++index > from && index <= to) xml += rowXml(cells, index - from + 1);
    if (xml !== '') yield xml;
    if (index >= to) break;
  }
  yield `</sheetData><autoFilter ref="${range}"/></worksheet>`;
}
