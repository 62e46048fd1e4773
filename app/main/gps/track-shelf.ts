import { createHash } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { writeAtomically } from '../../formats/files/atomic';
import { readTracks } from '../../formats/gpx/tracks';
import type { TrackLayer } from '../../shared/gps/bridge';
import { PlainError } from '../failure';
import type { SettingsFile } from '../profile/settings-file';
import { linesOf } from './track-lines';

/** The profile's own copies of the tracks on the map. The list's format number stands for them too. */
export class TrackShelf {
  private layers: TrackLayer[] | undefined;

  constructor(
    private readonly folder: string,
    private readonly file: SettingsFile<TrackLayer[]>,
  ) {}

  list(): TrackLayer[] {
    return (this.layers ??= this.file.read() ?? []);
  }

  /** Lines that are here already are shown again, and not added twice. */
  async add(path: string): Promise<TrackLayer> {
    const [first, ...others] = await readTracks(path);
    if (!first)
      throw new PlainError('The file has no tracks or routes. To get its waypoints, import it.');
    const { lines, metres, bounds } = linesOf([first, ...others]);
    const json = JSON.stringify({ type: 'MultiLineString', coordinates: lines });
    const id = createHash('sha256').update(json).digest('hex').slice(0, 32);
    const name = others.length > 0 ? parse(path).name : first.name;
    const colour = (this.list().at(-1)?.colour ?? -1) + 1;
    await mkdir(this.folder, { recursive: true });
    await writeAtomically(this.pathOf(id), json);
    const layer = { id, name, tracks: others.length + 1, metres, bounds, colour, isShown: true };
    await (this.has(id) ? this.show(id, true) : this.keep([...this.list(), layer]));
    return layer;
  }

  show(id: string, isShown: boolean): Promise<void> {
    return this.keep(this.list().map((layer) => (layer.id === id ? { ...layer, isShown } : layer)));
  }

  async remove(id: string): Promise<void> {
    if (!this.has(id)) return;
    await this.keep(this.list().filter((layer) => layer.id !== id));
    await rm(this.pathOf(id), { force: true });
  }

  async serve(id: string): Promise<Response> {
    if (!this.has(id)) return new Response('There is no such track.', { status: 404 });
    const headers = { 'content-type': 'application/json' };
    return new Response(await readFile(this.pathOf(id), 'utf8'), { headers });
  }

  private has(id: string): boolean {
    return this.list().some((layer) => layer.id === id);
  }

  private pathOf(id: string): string {
    return join(this.folder, `${id}.geojson`);
  }

  private keep(layers: TrackLayer[]): Promise<void> {
    return this.file.keep((this.layers = layers));
  }
}
