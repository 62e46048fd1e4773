import { tagField, type Field } from '../../../shared/notes/fields';
import type { Tag } from '../../../shared/notes/tags';
import { plural } from '../../../shared/notes/text';
import { quote, type Content, type DraftEvent, type Repair } from '../../records/draft';
import { deriveId } from '../../records/ids';
import type { Intake } from '../../records/intake';
import { asText } from '../../text/json';
import { cellReader, checkStatus, Identities, type ExportedLayer, type LayerRow } from '../rows';
import { keyForColumn, MORE_TAGS, type CommentColumn, type NoteColumn } from './columns';

/** Null if it is no JSON object. */
function parseTags(json: string | undefined): Tag[] | null {
  if (!json?.trim()) return [];
  try {
    const parsed: unknown = JSON.parse(json);
    if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) return null;
    return Object.entries(parsed).map(([key, value]: [string, unknown]) => [
      key,
      typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value),
    ]);
  } catch {
    return null;
  }
}

/** The rows of the comments table, until their notes come. */
export class Threads {
  /** By the note's id, or for a comment that was added in a GIS by its feature's number. */
  private readonly waiting = new Map<string, DraftEvent[]>();

  async load(
    columns: readonly string[],
    batches: AsyncIterable<readonly LayerRow[]>,
  ): Promise<void> {
    const cell = cellReader(columns);
    for await (const rows of batches) for (const row of rows) this.add((name) => cell(row, name));
  }

  take(id: string | undefined, fid: number | undefined): DraftEvent[] {
    return [id?.toLowerCase() ?? '', `fid:${fid ?? ''}`].flatMap((owner) => {
      const events = this.waiting.get(owner) ?? [];
      this.waiting.delete(owner);
      return events;
    });
  }

  get left(): number {
    return [...this.waiting.values()].reduce((sum, { length }) => sum + length, 0);
  }

  private add(cell: (name: CommentColumn) => string | undefined): void {
    const [id, key, fid] = [cell('cairn_id')?.toLowerCase(), cell('cairn_key'), cell('note_fid')];
    const tags = parseTags(cell('tags'));
    const said = {
      text: [cell('text'), !tags && cell('tags')].filter(Boolean).join('\n\n'),
      tags: tags ?? [],
      name: cell('author'),
      uid: cell('author_uid'),
      at: cell('created_at'),
    };
    const isCopy = this.waiting.get(id ?? '')?.some((event) => event.key === key);
    if (id && key && !isCopy) return this.append(id, { ...said, action: cell('action'), key });
    if (said.text === '' && said.tags.length === 0) return;
    // From its content, so that it is not repeated, nor taken for one that somebody else added.
    const newKey = `commented.${deriveId(JSON.stringify(said))}`;
    const owner = fid === undefined && id ? id : `fid:${fid ?? 'none'}`;
    this.append(owner, { ...said, action: 'commented', key: newKey });
  }

  private append(owner: string, event: DraftEvent): void {
    const events = this.waiting.get(owner);
    if (events) events.push(event);
    else this.waiting.set(owner, [event]);
  }
}

export function exportedNotes(
  columns: readonly string[],
  threads: Threads,
  intake: Intake,
): ExportedLayer {
  const cell = cellReader(columns);
  const keys = columns.flatMap((column) => {
    const key = keyForColumn(column);
    return key === undefined ? [] : [[column, key] as const];
  });
  const hasDescription = columns.some((column) => column.toLowerCase() === 'description');
  const withoutStatus: Field[] = [
    'position',
    ...(hasDescription ? (['description'] as const) : []),
    ...keys.map(([, key]) => tagField(key)),
  ];
  const withStatus: Field[] = [...withoutStatus, 'status'];
  const identities = new Identities();

  function contentOf(row: LayerRow, repair: Repair): Content {
    const own = (name: NoteColumn): string | undefined => cell(row, name);
    const more = parseTags(cell(row, MORE_TAGS));
    if (!more)
      repair(
        `${quote(cell(row, MORE_TAGS) ?? '')} in ${MORE_TAGS} is no JSON object, and was left out.`,
      );
    const tags = (more ?? []).filter(([, value]) => value !== '');
    for (const [column, key] of keys) {
      const value = asText(row.properties[column]);
      if (value) tags.push([key, value]);
    }
    const status = checkStatus(own('status'), repair);
    const shared = status ? withStatus : withoutStatus;
    const fields = more?.length ? [...shared, ...more.map(([key]) => tagField(key))] : shared;
    const stated = {
      id: own('cairn_id'),
      source: own('cairn_source'),
      revision: own('cairn_version'),
      format: own('cairn_format'),
    };
    const identity = identities.identify(stated, fields, repair);
    const text = own('description') ?? '';
    return {
      ...identity,
      // With no version to compare with, it is imported like any other whole note.
      row: identity.row?.revision === undefined ? undefined : identity.row,
      status,
      createdAt: own('created_at'),
      closedAt: own('closed_at'),
      tags,
      events: [
        { action: 'opened', text, name: own('author'), uid: own('author_uid') },
        ...threads.take(identity.id, row.id),
      ],
    };
  }
  function finish(): void {
    if (threads.left > 0)
      intake.finding(
        `Left out ${plural(threads.left, 'comment')} that no feature of the layer has.`,
      );
  }
  return { contentOf, finish };
}
