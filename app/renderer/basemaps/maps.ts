import { BehaviorSubject, Subject } from 'rxjs';
import type { Additions } from '../../shared/maps/bridge';
import type {
  Coverage,
  ListedDownload,
  ListedMap,
  MapFacts,
  MapsState,
  OnlineMap,
} from '../../shared/maps/map';
import { holds } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { plural } from '../../shared/notes/text';
import { ask, listen } from '../bridge';
import type { CoreApp } from '../shell/app';

export type { Coverage };

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The page's copy of the maps and downloads that main keeps. */
export class Maps {
  /** Fires when maps are added, removed or go missing. */
  readonly changed$ = new Subject<void>();
  readonly list$ = new BehaviorSubject<readonly ListedMap[]>([]);
  readonly downloads$ = new BehaviorSubject<readonly ListedDownload[]>([]);
  /** A map to bring into view. The map pane sets this back to null once it has. */
  readonly toFrame$ = new BehaviorSubject<MapFacts | null>(null);

  constructor(private readonly app: CoreApp) {
    const { toasts, dialog$ } = app;
    const manage = { label: 'Maps…', run: () => dialog$.next('maps') };
    listen('maps.state', (state) => this.take(state));
    listen('maps.opened', ({ added, refusals }) => {
      const [first] = added;
      const what =
        added.length === 1 ? `the map “${first?.facts.name ?? ''}”` : plural(added.length, 'map');
      if (refusals.length > 0) toasts.error(refusals.join(' '));
      else toasts.show(`Added ${what}.`, manage);
      this.welcome({ added, refusals });
    });
    listen('maps.downloaded', ({ name, failure }) => {
      if (failure === null) toasts.show(`“${name}” is ready for use offline.`);
      else
        toasts.toast$.next({
          text: `The download of “${name}” stopped. ${failure}`,
          tone: 'error',
          action: manage,
        });
    });
    toasts.reportFailure(this.refresh());
    // A drive may have been plugged in or pulled out meanwhile.
    window.addEventListener('focus', () => {
      if (this.list$.value.some(({ kind }) => kind === 'offline'))
        toasts.reportFailure(this.refresh());
    });
  }

  /** The best offline map for the area, by the tiles that it really holds. */
  coverage([west, south, east, north]: Bounds): Promise<Coverage> {
    return ask('maps.coverage', [west, Math.max(south, -90), east, Math.min(north, 90)]);
  }

  /** The source with its true facts, which those of the admin lack until they are first used. */
  async examine(source: OnlineMap): Promise<OnlineMap> {
    if (!source.isManaged) return source;
    return ask('maps.examine', { id: source.id, view: this.app.viewport$.value });
  }

  async refresh(): Promise<void> {
    this.take(await ask('maps.list'));
  }

  /** Asks for files to add, and returns why any were refused. */
  async choose(): Promise<readonly string[]> {
    const additions = await ask('maps.choose');
    this.welcome(additions);
    return additions.refusals;
  }

  /** The tick moves at once, and back again if main could not save it. */
  async show(id: string, isShown: boolean): Promise<void> {
    const saved = ask('maps.show', { id, isShown });
    this.list$.next(this.list$.value.map((map) => (map.id === id ? { ...map, isShown } : map)));
    await saved.finally(() => this.refresh());
  }

  /** Goes to a new map, unless the view is on it already. */
  private welcome({ added }: Additions): void {
    const facts = added.at(-1)?.facts;
    if (facts && !holds(facts.bounds, this.app.viewport$.value)) this.toFrame$.next(facts);
  }

  private take({ maps, downloads }: MapsState): void {
    if (!isSame(downloads, this.downloads$.value)) this.downloads$.next(downloads);
    if (isSame(maps, this.list$.value)) return;
    this.list$.next(maps);
    this.changed$.next();
  }
}
