import { layersOf } from '../../formats/maps/tile-data';
import { GROUND_LAYER } from '../../shared/maps/map';
import type { Bounds } from '../../shared/notes/geography';
import type { Online } from './online';
import { BusyError } from './replies';
import type { Sources } from './sources';

const MAX_LAYERS = 100;

/** A policy gives only a source's address. This finds out the rest, when the source is first used. */
export class Examiner {
  private readonly looks = new Map<string, Promise<void>>();

  constructor(
    private readonly sources: Sources,
    private readonly online: Online,
    private readonly onChange: () => void,
  ) {}

  /** An archive is examined once in each run, since it may be replaced under its address. */
  async examine(id: string, view: Bounds): Promise<void> {
    const entry = this.sources.entryOf(id);
    if (!entry || (entry.url.kind === 'xyz' && this.sources.isExamined(id))) return;
    const { name, url, attribution, maxZoom, bounds = view } = entry;
    const look = async (): Promise<void> => {
      try {
        const request = { url: url.url, name, attribution, maxZoom, view: bounds };
        await this.sources.learn(id, await this.online.examine(request)).finally(this.onChange);
      } catch (error) {
        // Until then, every request gets this same failure.
        const seconds = error instanceof BusyError ? error.seconds : 0;
        if (seconds > 0) setTimeout(() => this.looks.delete(id), seconds * 1000).unref();
        else this.looks.delete(id);
        throw error;
      }
    };
    const looking = this.looks.get(id) ?? look();
    this.looks.set(id, looking);
    await looking;
  }

  /** The first tiles may have been open sea, so layers that turn up later are added. */
  async noteLayers(id: string, tile: Uint8Array): Promise<void> {
    const source = this.sources.find(id);
    if (source?.kind !== 'xyz' || source.facts.format !== 'vector') return;
    const { facts, isOsm } = source;
    const names = layersOf(tile).flatMap(({ name }) => (name === GROUND_LAYER ? [] : name));
    const layers = [...new Set([...facts.layers, ...names])].slice(0, MAX_LAYERS);
    if (layers.length > facts.layers.length)
      await this.sources.learn(id, { isOsm, facts: { ...facts, layers } }).finally(this.onChange);
  }
}
