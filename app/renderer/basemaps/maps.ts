import { Subject } from 'rxjs';
import type { Bounds } from '../../shared/notes/geography';
import type { CoreApp } from '../shell/app';

export type Coverage =
  | { readonly kind: 'none' }
  | { readonly kind: 'whole' | 'part'; readonly name: string; readonly maxZoom: number };

export class Maps {
  /** Fires when maps are added, removed or go missing. */
  readonly changed$ = new Subject<void>();
  constructor(_app: CoreApp) {}
  /** The best offline map for the area, by the tiles that it really holds. */
  coverage(_bounds: Bounds): Promise<Coverage> {
    return Promise.resolve({ kind: 'none' });
  }
}
