import { Subject } from 'rxjs';
import type { Position } from '../../shared/notes/position';
import type { Tags } from '../../shared/notes/tags';
import type { CoreApp } from '../shell/app';

export interface Located {
  readonly position: Position;
  readonly tags: Tags;
}

export class Gps {
  /** Fires when the availability of its commands may have changed. */
  readonly changed$ = new Subject<void>();
  constructor(_app: CoreApp) {}
  /** Where a new note goes. Null if the user cancels. */
  locate(): Promise<Located | null> {
    return Promise.resolve(null);
  }
}
