import { BehaviorSubject } from 'rxjs';
import type { CoreApp } from '../shell/app';

export interface PhotoStatus {
  /** Photos on notes that are not hidden. */
  readonly total: number;
  /** Those of them that are not on this computer. */
  readonly missing: number;
  /** Those that the server does not have yet. */
  readonly unsent: number;
  /** The setting. */
  readonly downloadsAll: boolean;
}

export class Photos {
  readonly status$ = new BehaviorSubject<PhotoStatus>({
    total: 0,
    missing: 0,
    unsent: 0,
    downloadsAll: false,
  });
  constructor(_app: CoreApp) {}
  setDownloadsAll(_on: boolean): void {}
}
