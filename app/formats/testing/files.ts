import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll, expect } from 'vitest';
import { parseEdits } from '../../shared/changes/schema';
import { recordToEdit, type NoteRecord } from '../../shared/exchange/record';
import type { ExportFormatId } from '../../shared/exchange/report';
import { readNotes, type ReadOptions } from '../read';
import { writeNotes } from '../write';

const root = mkdtempSync(join(tmpdir(), 'cairn-formats-'));
afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 10 }));

export const newFolder = () => mkdtempSync(join(root, 'case-'));

export function fileWith(content: string | Uint8Array) {
  const path = join(newFolder(), 'input');
  writeFileSync(path, content);
  return path;
}

/** Also holds every reader to its promise that each record makes a valid edit. */
export async function readFile(path: string, options: ReadOptions = {}) {
  const reading = readNotes(path, options);
  const notes: NoteRecord[] = [];
  for await (const batch of reading) notes.push(...batch);
  expect(parseEdits(notes.map(recordToEdit))).toBeInstanceOf(Array);
  return { notes, report: reading.report() };
}

export const read = (content: string | Uint8Array, options: ReadOptions = {}) =>
  readFile(fileWith(content), options);

export async function write(format: ExportFormatId, notes: readonly NoteRecord[]) {
  const path = join(newFolder(), 'output');
  await writeNotes(path, format, Readable.from([notes]));
  return readFileSync(path, 'utf8');
}

export const osn = (...notes: string[]) => `<osm-notes>\n${notes.join('\n')}\n</osm-notes>\n`;

export const osnNote = (text: string, id = 1) =>
  `<note id="${id}" lat="1" lon="2"><comment action="opened">${text}</comment></note>`;

export const point = (properties: object | null = {}, coordinates: unknown = [2, 1]) => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates },
  properties,
});

export const collection = (features: unknown[], members = {}) =>
  JSON.stringify({ type: 'FeatureCollection', features, ...members });
