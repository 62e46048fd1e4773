import type { BrowserWindow } from 'electron';
import type { Policy } from '../shared/admin/policy';
import type { BridgeEvents, RequestName } from '../shared/desktop/bridge';
import type { Handlers } from './bridge/dispatch';
import type { FileDialogs } from './file-dialogs';
import type { Log } from './logs/log';
import type { Profile } from './profile/profile';
import type { Membership } from './team/membership';

/** What every part of main may use. */
export interface Host {
  /** Where main's bundle and workers are. */
  readonly folder: string;
  readonly window: BrowserWindow;
  readonly dialogs: FileDialogs;
  readonly profile: Profile;
  readonly policy: Policy;
  readonly log: Log;
  readonly membership: Membership;
  /** False while no page is listening. */
  readonly emit: <Name extends keyof BridgeEvents>(
    name: Name,
    event: BridgeEvents[Name],
  ) => boolean;
}

export type Route = (request: Request) => Promise<Response>;

/** One subject's share of main. */
export interface Feature<Requests> {
  readonly handlers: Pick<Handlers, keyof Requests & RequestName>;
  /** Answers the page's own requests, by the first segment of their path. */
  readonly routes?: Readonly<Record<string, Route>>;
  /** Is offered the files that were dropped or named at launch, and returns those that are not its own. */
  take?(paths: readonly string[]): Promise<readonly string[]>;
  /** A page has begun to listen for events. */
  pageReady?(): void;
  /** The page is gone: it crashed or reloads, or the window is closing. */
  forgetPage?(): void | Promise<void>;
}
