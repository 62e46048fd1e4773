import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import type { Photo } from '../../shared/notes/photos';
import { plural } from '../../shared/notes/text';
import type { Zip, ZipEntry } from '../files/zip';
import { quote, type Link } from '../records/draft';
import type { Intake } from '../records/intake';
import { readUpTo } from './album';
import { MAX_PHOTO_BYTES, photoTypeOf } from './identify';
import { keepPicture, orReason } from './keep';
import { isClutter, isHeic, isPictureName } from './kinds';
import type { PhotoSink } from './store';

const EMBEDDED = /^data:image\/[^,]*;base64,/i;
const ON_THE_WEB = /^(https?:)?\/\//i;

/** A photo, or the rest of a sentence on why a file is none. */
type Outcome = Photo | string;

/** Gives notes the pictures that they link to. It reads from the archive only, and from nowhere else. */
export class Attachments {
  private readonly outcomes = new Map<ZipEntry, Outcome>();
  /** Null where several files have one name. */
  private byFileName: Map<string, ZipEntry | null> | undefined;

  constructor(
    private readonly intake: Intake,
    private readonly sink: PhotoSink,
    private readonly zip: Zip | undefined,
  ) {}

  /** For the notes that the intake has taken since the last call. */
  async load(): Promise<void> {
    for (const { where, document, links, attach } of this.intake.takeLinked()) {
      const faults = new Set<string>();
      for (const link of links) {
        const outcome = await this.follow(link, document);
        if (typeof outcome === 'string') {
          const name = EMBEDDED.test(link.address) ? '' : `${quote(fileNameOf(link.address))} `;
          faults.add(`The attachment ${name}${outcome}, and was left out.`);
        } else if (outcome) attach(outcome);
      }
      for (const fault of faults) this.intake.repair(where, fault);
    }
  }

  /** Counts what no note asked for. */
  finish(extensions: readonly string[]): void {
    const count = this.zip?.entries.filter(
      (entry) =>
        !this.outcomes.has(entry) &&
        !isClutter(entry.name) &&
        !extensions.includes(posix.extname(entry.name).slice(1).toLowerCase()),
    ).length;
    if (count)
      this.intake.finding(
        `Left out ${plural(count, 'file')} of the archive that no note refers to, such as icons.`,
      );
  }

  private async follow({ address, kind }: Link, document: string): Promise<Outcome | undefined> {
    if (EMBEDDED.test(address))
      return this.store(Buffer.from(address.replace(EMBEDDED, ''), 'base64'));
    const isPicture = kind === 'picture' || isPictureName(address);
    if (ON_THE_WEB.test(address)) {
      if (isPicture) this.intake.finding('Pictures on the web were not downloaded.');
      return undefined;
    }
    const entry = this.find(address, document);
    if (entry) return /\.(kml|gpx)$/i.test(entry.name) ? undefined : this.read(entry);
    if (!isPicture || kind === 'value') return undefined;
    if (this.zip) return 'is not in the archive';
    this.intake.finding(
      'Pictures outside the file were not read. Zip them with it to import them.',
    );
    return undefined;
  }

  /** Programs write a path from the document or from the root, escaped or not, or as it was on a phone. */
  private find(address: string, document: string): ZipEntry | undefined {
    const { zip } = this;
    if (!zip) return undefined;
    const paths = [address, unescape(address)].map((path) => path.replaceAll('\\', '/'));
    for (const path of paths) {
      const entry = zip.entry(posix.join(posix.dirname(document), path)) ?? zip.entry(path);
      if (entry) return entry;
    }
    if (!this.byFileName) {
      this.byFileName = new Map();
      for (const entry of zip.entries) {
        const name = fileNameOf(entry.name).toLowerCase();
        this.byFileName.set(name, this.byFileName.has(name) ? null : entry);
      }
    }
    return this.byFileName.get(fileNameOf(address).toLowerCase()) ?? undefined;
  }

  private async read(entry: ZipEntry): Promise<Outcome> {
    let outcome = this.outcomes.get(entry);
    if (outcome === undefined) {
      const file = { name: entry.name, bytes: (): AsyncIterable<Buffer> => entry.previewBytes() };
      outcome = await this.store(await readUpTo(file, MAX_PHOTO_BYTES + 1));
      this.outcomes.set(entry, outcome);
    }
    return outcome;
  }

  private async store(bytes: Buffer): Promise<Outcome> {
    if (!photoTypeOf(bytes) && !isHeic(bytes))
      return 'is not a JPEG, HEIC, PNG, WebP or GIF picture';
    if (bytes.length > MAX_PHOTO_BYTES) return `is over ${MAX_PHOTO_BYTES / 2 ** 20} MiB`;
    const photo = await orReason(keepPicture(bytes, this.sink));
    return typeof photo === 'string' ? 'is damaged, or too large to convert' : photo;
  }
}

const fileNameOf = (address: string): string =>
  (unescape(address).split(/[\\/]/).at(-1) ?? '').normalize();
