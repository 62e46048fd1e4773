import type { ImportOptions, LayerSummary, TableLayout } from '../../shared/exchange/options';
import type { NoteRecord } from '../../shared/exchange/record';
import {
  MAX_REMARKS,
  type AlbumReport,
  type ImportReport,
  type Remark,
} from '../../shared/exchange/report';
import { withPhoto, type Photo } from '../../shared/notes/photos';
import { fromDegrees, isOnGlobe } from '../../shared/notes/position';
import { getTag, withTag } from '../../shared/notes/tags';
import { FormatError } from '../error';
import { Spread } from '../world/whereabouts';
import { quote, type Draft, type Linked, type Repair } from './draft';
import { fitName } from './fit';
import { IdSet } from './id-set';
import { deriveId, isUuid } from './ids';
import { linksInValues } from './links';
import { withTagLinesRead } from './tag-lines';
import { checkThread } from './thread';

type Content = Omit<NoteRecord, 'id'>;
type Unfinished = { -readonly [Key in keyof NoteRecord]: NoteRecord[Key] };

/** A note that waits for the pictures that it links to. */
export interface LinkedNote extends Linked {
  readonly where: string;
  readonly attach: (photo: Photo) => void;
}

const swapHint = ({ lat, lon }: Draft): string =>
  isOnGlobe(fromDegrees(lon, lat)) ? ' The two may be swapped.' : '';

/** Every reader's drafts pass through here, and leave as valid records or as remarks. */
export class Intake {
  private batch: NoteRecord[] = [];
  private linked: LinkedNote[] = [];
  private readonly photos = new Set<string>();
  private readonly ids = new IdSet();
  /** How many further copies each repeated content has had. */
  private readonly copies = new Map<string, number>();
  private readonly remarks: Remark[] = [];
  private readonly counts = {
    notes: 0,
    comments: 0,
    closed: 0,
    shapes: 0,
    skipped: 0,
    repaired: 0,
  };

  private readonly findings = new Set<string>();
  private readonly spread = new Spread();
  private linkingDocument?: string;
  private crs?: string;
  private table?: TableLayout;
  private layers?: readonly LayerSummary[];
  private album?: AlbumReport;

  constructor(private readonly options: ImportOptions = {}) {}

  add(given: Draft): void {
    const draft = withTagLinesRead(given);
    const { where } = draft;
    const { lat, lon } = fromDegrees(draft.lat, draft.lon);
    if (Number.isNaN(lat + lon))
      return this.skip(where, 'The position is missing or not a number.');
    if (!isOnGlobe({ lat, lon }))
      return this.skip(
        where,
        `Latitude ${draft.lat}, longitude ${draft.lon} is not on the globe.${swapHint(draft)}`,
      );
    // A note that Cairn or OpenStreetMap has there was put there, however oddly.
    if (lat === 0 && lon === 0 && !draft.id && !draft.source?.startsWith('osm:'))
      return this.skip(where, '0, 0 stands for a missing position.');

    const repairs: string[] = [];
    const repair: Repair = (reason) => {
      if (repairs.at(-1) !== reason) repairs.push(reason);
    };
    const { status, description, tags, opened, closedAt, events } = checkThread(draft, repair);
    const source = fitName(draft.source, repair);
    const note: Unfinished = {
      id: '',
      source,
      status,
      description,
      lat,
      lon,
      tags,
      opened,
      closedAt,
      events,
    };
    const known =
      draft.knownBy &&
      checkThread({ ...draft, createdAt: undefined, ...draft.knownBy }, () => undefined);
    note.id = this.identify(draft.id, known ? { ...note, ...known } : note, repair);
    if (!this.ids.add(note.id))
      return this.skip(where, `An earlier note has the same id, ${quote(source ?? note.id)}.`);
    if (draft.localId && getTag(tags, 'id') === null)
      note.tags = withTag(tags, 'id', fitName(draft.localId, repair) ?? null);
    if (draft.row) note.row = draft.row;
    this.addCommonTags(note, repair);
    if (draft.photos) for (const photo of draft.photos) this.attach(note, photo);
    const linked = draft.linked ?? this.linksOf(draft);
    if (linked?.links.length)
      this.linked.push({ ...linked, where, attach: this.attach.bind(this, note) });

    this.batch.push(note);
    this.counts.notes++;
    this.spread.add([draft.lon, draft.lat], where);
    if (status === 'closed') this.counts.closed++;
    for (const { action } of events) if (action === 'commented') this.counts.comments++;
    for (const reason of repairs) this.repair(where, reason);
  }

  /** Counts a line, area or track. `atCentre` is asked for its note only with the `shapes` option. */
  addShape(atCentre: () => Draft): void {
    this.counts.shapes++;
    if (this.options.shapes) this.add(atCentre());
  }

  /** For shapes that were left unread. */
  countShapes(count: number): void {
    this.counts.shapes += count;
  }

  /** Something that was decided for the whole file. A repeat is ignored. */
  finding(sentence: string): void {
    this.findings.add(sentence);
  }

  /** The coordinate system that the positions were reprojected from. */
  setCrs(name: string): void {
    this.crs = name;
  }

  /** From now on, values may name files of the archive that has this document. */
  linkValuesOf(document: string): void {
    this.linkingDocument = document;
  }

  setTable(layout: TableLayout): void {
    this.table = layout;
  }

  setLayers(layers: readonly LayerSummary[]): void {
    this.layers = layers;
  }

  setAlbum(album: AlbumReport): void {
    this.album = album;
  }

  skip(where: string, reason: string): void {
    this.remark({ kind: 'skipped', where, reason });
  }

  repair(where: string, reason: string): void {
    this.remark({ kind: 'repaired', where, reason });
  }

  /** Those of the next batch that have links. */
  takeLinked(): LinkedNote[] {
    return this.linked.splice(0);
  }

  /** The records added since the last call. */
  take(): NoteRecord[] {
    const { batch } = this;
    this.linked = [];
    this.batch = [];
    return batch;
  }

  /** Throws if there were points and none could be placed. Photos may yet be, along a track. */
  async report(format: string): Promise<ImportReport> {
    const { remarks, crs, table, layers, album, counts } = this;
    const first = remarks.find(({ kind }) => kind === 'skipped');
    if (first && counts.notes + counts.shapes === 0 && !album)
      throw new FormatError(
        `Nothing in the file could be placed. At ${first.where}: ${first.reason} Mend the file, or choose another.`,
        { table },
      );
    const whereabouts = await this.spread.describe();
    const [findings, photos] = [[...this.findings], this.photos.size];
    return {
      format,
      ...this.counts,
      photos,
      remarks,
      findings,
      crs,
      whereabouts,
      table,
      layers,
      album,
    };
  }

  /** In Cairn's own exports, tags stay text whatever they look like. */
  private linksOf({ id, tags }: Draft): Linked | undefined {
    const document = this.linkingDocument;
    return document === undefined || id ? undefined : { document, links: linksInValues(tags) };
  }

  private attach(note: Unfinished, [hash, type]: Photo): void {
    note.photos = withPhoto(note.photos, hash, type);
    this.photos.add(hash);
  }

  private addCommonTags(note: Unfinished, repair: Repair): void {
    for (const [key, value] of this.options.tags ?? []) {
      const own = getTag(note.tags, key) ?? value;
      if (own !== value)
        repair(`The value ${quote(own)} of ${quote(key)} gave way to the tag added to all notes.`);
      note.tags = withTag(note.tags, key, value);
      if (note.row) note.row = { ...note.row, fields: [...note.row.fields, `tag:${key}`] };
    }
  }

  private remark(remark: Remark): void {
    this.counts[remark.kind]++;
    if (this.remarks.length < MAX_REMARKS) this.remarks.push(remark);
  }

  private identify(stated: string | undefined, note: Content, repair: Repair): string {
    if (stated && isUuid(stated)) return Buffer.from(stated.toLowerCase()).toString();
    if (stated) repair(`The id ${quote(stated)} is not a UUID, and was replaced.`);
    if (note.source) return deriveId(note.source);
    // The thread is left out, so that a note is still known after it has gained a comment.
    const content = [note.lat, note.lon, note.opened.at, note.description, note.tags];
    const id = deriveId(`content:${JSON.stringify(content).normalize()}`);
    if (!this.ids.has(id)) return id;
    const copy = (this.copies.get(id) ?? 0) + 1;
    this.copies.set(id, copy);
    return deriveId(`copy:${id}:${copy}`);
  }
}
