import { FormatError } from '../../error';
import { quote } from '../../records/draft';
import type { Attributes, XmlHandler } from '../../text/xml';
import { isFilled, type Row } from '../sheet';
import { columnLetters, MAX_COLUMNS } from '../xlsx/grid';
import { spellCell } from './cell';

export interface ParsedSheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly rows: Row[];
}

/** A few bytes can repeat a row a million times. */
const MAX_CELLS = 20e6;
const MAX_SPACES = 1000;

const CELL = /^table:(covered-)?table-cell$/;
/** Comments, pictures and charts, whose text is not the cell's. */
const ASIDE = /^(office:annotation|table:shapes|table:dde-links|draw:)/;

const countOf = (text: string | undefined): number => Math.max(1, Math.floor(Number(text)) || 1);

/** Gathers the sheets of an OpenDocument spreadsheet's `content.xml`. */
export class Content implements XmlHandler {
  readonly sheets: ParsedSheet[] = [];
  private readonly hiddenStyles = new Set<string | undefined>();
  private readonly path: { readonly name: string; readonly attributes: Attributes }[] = [];
  private asideDepth = Infinity;
  private paragraphDepth = Infinity;
  private paragraphs: string[] = [];
  private cells: string[] = [];
  private doubt?: string;
  private line = 1;
  private column = 0;
  private held = 0;

  open(name: string, attributes: Attributes, depth: number): void {
    const parent = this.path.at(-1);
    this.path.push({ name, attributes });
    if (depth > this.asideDepth) return;
    if (ASIDE.test(name) || name === 'office:text') this.asideDepth = depth;
    else if (name === 'style:table-properties' && attributes['table:display'] === 'false')
      this.hiddenStyles.add(parent?.attributes['style:name']);
    else if (name === 'table:table') this.startSheet(attributes);
    else if (CELL.test(name)) this.paragraphs = [];
    else if (name === 'text:p') {
      this.paragraphs.push('');
      this.paragraphDepth = depth;
    } else if (name === 'text:s')
      this.text(' '.repeat(Math.min(MAX_SPACES, countOf(attributes['text:c']))));
    else if (name === 'text:tab') this.text('\t');
    else if (name === 'text:line-break') this.text('\n');
  }

  text(text: string): void {
    const { length } = this.path;
    if (length >= this.paragraphDepth && length < this.asideDepth)
      this.paragraphs.push((this.paragraphs.pop() ?? '') + text);
  }

  close(depth: number): void {
    const { name = '', attributes = {} } = this.path.pop() ?? {};
    if (depth === this.asideDepth) this.asideDepth = Infinity;
    else if (depth > this.asideDepth) return;
    else if (depth === this.paragraphDepth) this.paragraphDepth = Infinity;
    else if (CELL.test(name)) this.endCell(attributes);
    else if (name === 'table:table-row') this.endRow(attributes);
  }

  repair(): void {
    // The characters in question are remarked on when their note is checked.
  }

  private startSheet({ 'table:name': name = '', 'table:style-name': style }: Attributes): void {
    this.sheets.push({ name, isHidden: this.hiddenStyles.has(style), rows: [] });
    this.line = 1;
  }

  private endCell(attributes: Attributes): void {
    const { cells, column } = this;
    const shown = this.paragraphs.join('\n');
    const isError = attributes['calcext:value-type'] === 'error';
    const text = isError ? shown : spellCell(attributes, shown);
    this.column += countOf(attributes['table:number-columns-repeated']);
    if (text === '') return;
    if (isError)
      this.doubt = `The cell ${columnLetters(column)}${this.line} holds the error ${quote(text)}, which was read as text.`;
    while (cells.length < Math.min(this.column, MAX_COLUMNS))
      cells.push(cells.length < column ? '' : text);
  }

  private endRow(attributes: Attributes): void {
    const { cells, doubt, line } = this;
    const count = countOf(attributes['table:number-rows-repeated']);
    [this.cells, this.doubt, this.column, this.line] = [[], undefined, 0, line + count];
    if (!cells.some(isFilled)) return;
    if ((this.held += cells.length * count) > MAX_CELLS)
      throw new FormatError('The workbook has over 20 million cells. Save each sheet as CSV.');
    for (let copy = 0; copy < count; copy++)
      this.sheets.at(-1)?.rows.push({ line: line + copy, cells, doubt });
  }
}
