import { randomUUID } from 'node:crypto';
import { basename, resolve } from 'node:path';
import type { MapReader } from '../../formats/maps/map-file';
import type { Policy } from '../../shared/admin/policy';
import { hostOf, tileUrl } from '../../shared/maps/address';
import type { Additions, AreaRequest, KeepRequest, OnlineRequest } from '../../shared/maps/bridge';
import type { ListedMap, MapsState, OnlineMap } from '../../shared/maps/map';
import { boxOfTile, type Tile } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { isUnencrypted } from '../../shared/osm/site';
import { describeFailure, PlainError } from '../failure';
import type { Fetch } from '../network/patience';
import { Downloads, type DownloadParts } from './downloads';
import type { Examiner } from './examiner';
import { needRoom, type Job, type Sitting } from './jobs';
import { MapFiles } from './map-files';
import type { Fetches, Online } from './online';
import { OsmRefusal } from './replies';
import { Sources, type OnlineSource } from './sources';
import type { MapStorage } from './storage';
import { fetchTeamMap, listTeamMaps } from './team-maps';

const LOCKED = 'Your admin has locked the list of online sources.';

export interface LibraryParts
  extends
    Pick<DownloadParts, 'onChange' | 'onEnd' | 'firstPauseMs'>,
    Partial<Pick<DownloadParts, 'needRoom'>> {
  readonly storage: MapStorage;
  readonly fetches: Fetches & { readonly team: Fetch };
  readonly open: (path: string) => MapReader;
  readonly rule?: Policy['maps'];
}

/** All of a profile's maps. What reads tiles from the network is loaded only when it is needed. */
export class Library {
  readonly files: MapFiles;
  readonly downloads: Downloads;
  private readonly sources: Sources;
  /** Why each online source's last tile failed. */
  private readonly troubles = new Map<string, string>();
  private online: Promise<Online> | undefined;
  private examiner: Promise<Examiner> | undefined;

  constructor(private readonly parts: LibraryParts) {
    const { storage, open, onChange } = parts;
    const { folder } = storage;
    this.sources = new Sources(storage.sources, parts.rule);
    this.files = new MapFiles(this.sources, folder, open, onChange);
    this.downloads = new Downloads({
      needRoom: (bytes) => needRoom(storage.home, bytes),
      ...parts,
      folder,
      file: storage.jobs,
      work: (job, sitting) => this.work(job, sitting),
      adopt: (job, fileName) => this.files.adopt(job, fileName),
    });
  }

  get state(): MapsState {
    const maps = this.sources.all.map((source) =>
      source.kind === 'file' ? this.files.listed(source) : this.listed(source),
    );
    return { maps, downloads: this.downloads.list };
  }

  async addFiles(paths: readonly string[]): Promise<Additions> {
    const added: ListedMap[] = [];
    const refusals: string[] = [];
    for (const path of paths)
      await this.files.add(resolve(path)).then(
        (map) => added.push(map),
        (error: unknown) =>
          refusals.push(`“${basename(path)}” was not added. ${describeFailure(error)}`),
      );
    return { added, refusals };
  }

  async addOnline(request: OnlineRequest): Promise<void> {
    if (this.sources.isLocked) throw new PlainError(LOCKED);
    const source = await (await this.loadOnline()).examine(request);
    const same = this.sources.all.find(
      (other) => other.kind !== 'file' && other.url === source.url,
    );
    await this.sources.put({ ...source, id: same?.id ?? source.id });
    this.parts.onChange();
  }

  async show(id: string, isShown: boolean): Promise<void> {
    this.troubles.delete(id);
    await this.sources.put({ ...this.sources.get(id), isShown }).finally(this.parts.onChange);
  }

  async remove(id: string): Promise<void> {
    const source = this.sources.get(id);
    await (source.kind === 'file' ? this.files.remove(source) : this.sources.remove(id));
    this.parts.onChange();
  }

  /** A source that is switched off gives nothing, and is asked nothing. */
  async draw(id: string, tile: Tile, signal: AbortSignal): Promise<Uint8Array | undefined> {
    const source = this.sources.find(id);
    if (!source?.isShown) return undefined;
    if (source.kind === 'file') return this.files.draw(source, tile);
    const before = this.troubles.get(id);
    try {
      const bytes = this.sources.entryOf(id)
        ? await this.drawManaged(source, tile, signal)
        : await (await this.loadOnline()).draw(source, tile, signal);
      this.troubles.delete(id);
      return bytes;
    } catch (error) {
      if (signal.aborted) return undefined;
      this.troubles.set(id, describeFailure(error));
      throw error;
    } finally {
      if (this.troubles.get(id) !== before) this.parts.onChange();
    }
  }

  /** An online source with its true facts, which for one of the policy's may take a first look. */
  async examine(id: string, view: Bounds): Promise<OnlineMap> {
    await (await this.loadExaminer()).examine(id, view);
    return this.listed(this.onlineSource(id));
  }

  async estimate({ id, bounds, maxZoom }: AreaRequest): Promise<number> {
    const { estimateArea } = await import('./copy-area');
    const source = this.onlineSource(id);
    const { copying } = this.parts.fetches;
    return this.heeding(id, estimateArea(copying, { source, bounds, maxZoom }));
  }

  async keep({ id, name, bounds, maxZoom, isPermitted }: KeepRequest): Promise<void> {
    await this.examine(id, bounds);
    const area = { source: this.onlineSource(id), bounds, maxZoom };
    (await import('./copy-area')).planArea(area);
    if (area.source.kind === 'xyz' && !isPermitted)
      throw new PlainError('Confirm first that the provider permits downloading its tiles.');
    await this.downloads.start({ ...area, ...newJob(name), kind: 'area' });
  }

  async fetchTeam(name: string): Promise<void> {
    const file = (await listTeamMaps(this.parts.fetches.team)).find((map) => map.name === name);
    if (!file) throw new PlainError('The server no longer has this map.');
    const begun = this.downloads.list.find(({ teamFile }) => teamFile === name);
    if (begun) this.downloads.resume(begun.id);
    else await this.downloads.start({ ...newJob(name.replace(/\.\w+$/, '')), kind: 'team', file });
  }

  private async drawManaged(
    asked: OnlineSource,
    tile: Tile,
    signal: AbortSignal,
  ): Promise<Uint8Array | undefined> {
    const examiner = await this.loadExaminer();
    await examiner.examine(asked.id, boxOfTile(tile));
    const source = this.onlineSource(asked.id);
    // The page expects another kind of tile, and asks again once it has heard.
    if ((source.facts.format === 'vector') !== (asked.facts.format === 'vector')) return undefined;
    const bytes = await (await this.loadOnline()).draw(source, tile, signal);
    if (bytes) await examiner.noteLayers(source.id, bytes);
    return bytes;
  }

  private async work(job: Job, sitting: Sitting): Promise<string> {
    const { team, copying } = this.parts.fetches;
    if (job.kind === 'team') return fetchTeamMap(team, job, sitting);
    if (this.sources.isLocked && !this.sources.find(job.source.id)) throw new PlainError(LOCKED);
    const { copyArea } = await import('./copy-area');
    return this.heeding(job.source.id, copyArea(copying, job, sitting));
  }

  /** A source that turns out to lead to OpenStreetMap's tiles is not offered for keeping again. */
  private heeding<T>(id: string, work: Promise<T>): Promise<T> {
    return work.catch(async (error: unknown) => {
      const source = this.sources.find(id);
      if (error instanceof OsmRefusal && source && source.kind !== 'file')
        await this.sources.learn(id, { ...source, isOsm: true }).finally(this.parts.onChange);
      throw error;
    });
  }

  private onlineSource(id: string): OnlineSource {
    const source = this.sources.get(id);
    if (source.kind === 'file') throw new PlainError('This map is on this computer already.');
    return source;
  }

  private loadOnline(): Promise<Online> {
    return (this.online ??= import('./online').then(
      ({ Online }) => new Online(this.parts.fetches),
    ));
  }

  private loadExaminer(): Promise<Examiner> {
    return (this.examiner ??= Promise.all([import('./examiner'), this.loadOnline()]).then(
      ([{ Examiner }, online]) => new Examiner(this.sources, online, this.parts.onChange),
    ));
  }

  private listed({ id, kind, url, facts, isShown, isOsm }: OnlineSource): OnlineMap {
    return {
      ...{ id, facts, isShown },
      kind: 'online',
      host: hostOf(url),
      isPreset: this.sources.isPreset(id),
      isManaged: this.sources.entryOf(id) !== undefined,
      isExamined: this.sources.isExamined(id),
      isUnencrypted: isUnencrypted(new URL(tileUrl(url, [0, 0, 0])).origin),
      keeping: isOsm ? 'never' : kind === 'xyz' ? 'if-permitted' : 'free',
      problem: this.troubles.get(id) ?? null,
    };
  }
}

const newJob = (name: string): Pick<Job, 'id' | 'name' | 'fraction' | 'bytes'> => ({
  id: randomUUID(),
  name,
  fraction: 0,
  bytes: 0,
});
