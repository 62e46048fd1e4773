import { BehaviorSubject } from 'rxjs';
import type { TrackLayer } from '../../shared/gps/bridge';
import { wrapBounds } from '../../shared/notes/geography';
import { fromDegrees } from '../../shared/notes/position';
import { ask } from '../bridge';
import type { CoreApp } from '../shell/app';

/** Apart from the pins' and the position's, and clear on light and dark maps. */
const COLOURS = ['#c2379b', '#8458e8', '#b8860b', '#1c9bb8', '#a8603a'] as const;

export const colourOf = ({ colour }: TrackLayer): string =>
  COLOURS[colour % COLOURS.length] ?? COLOURS[0];

/** The GPX tracks that are laid over the map. Main keeps them. */
export class Tracks {
  readonly layers$ = new BehaviorSubject<readonly TrackLayer[]>([]);

  constructor(private readonly app: CoreApp) {
    app.toasts.reportFailure(this.refresh());
  }

  /** Asks for files. Those that can be read are added even if others cannot. */
  async add(): Promise<void> {
    const { added, failures } = await ask('tracks.add');
    await this.refresh();
    if (added.length > 0) this.frame(added);
    if (failures.length > 0) throw new Error(failures.join(' '));
  }

  /** The list changes at once, and changes back if that cannot be saved. */
  show(id: string, isShown: boolean): Promise<void> {
    this.layers$.next(
      this.layers$.value.map((layer) => (layer.id === id ? { ...layer, isShown } : layer)),
    );
    return ask('tracks.show', { id, isShown }).finally(() => this.refresh());
  }

  remove(id: string): Promise<void> {
    return ask('tracks.remove', { id }).finally(() => this.refresh());
  }

  frame(layers: readonly TrackLayer[]): void {
    this.app.frame$.next(
      layers.flatMap(({ bounds }) => {
        const [west, south, east, north] = wrapBounds(bounds);
        return [fromDegrees(south, west), fromDegrees(north, east)];
      }),
    );
  }

  private async refresh(): Promise<void> {
    this.layers$.next(await ask('tracks.list'));
  }
}
