import { Subject } from 'rxjs';
import { SerialQueue } from '../../shared/serial-queue';
import type { Catalogue } from './catalogue';

/** `damaged` is a file that is here and fails its hash. */
export type Presence = 'here' | 'absent' | 'damaged';

const LOOKUP_BATCH = 1000;

function include(set: Set<string>, hash: string, belongs: boolean): void {
  if (belongs) set.add(hash);
  else set.delete(hash);
}

/** Where each photo's file is, and from that, what has yet to move. */
export class Ledger {
  readonly changed$ = new Subject<void>();
  /** These five hold only photos that notes show. */
  readonly missing = new Set<string>();
  readonly unsent = new Set<string>();
  readonly toSend = new Set<string>();
  readonly toFetch = new Set<string>();
  /** Neither here nor on the server. */
  readonly awaited = new Set<string>();
  /** Why a photo is not tried again until the user asks, or the server comes back. */
  readonly refusals = new Map<string, string>();
  /** As far as is known, the server has no file for these. */
  private lacking = new Set<string>();
  /** What was learnt of the server since its list was asked for, and so overrules that list. */
  private readonly learnt = new Map<string, boolean>();
  private readonly presence = new Map<string, Presence>();
  private readonly unshared = new Set<string>();
  private readonly unknown = new Set<string>();
  private readonly lookups = new SerialQueue();

  constructor(
    readonly catalogue: Catalogue,
    private readonly find: (hashes: string[]) => Promise<string[]>,
  ) {
    catalogue.changed$.subscribe((hashes) => {
      this.update(hashes);
      this.lookUp([...hashes].filter((hash) => catalogue.shown.has(hash)));
    });
  }

  /** Undefined until it has been looked up. */
  presenceOf(hash: string): Presence | undefined {
    return this.presence.get(hash);
  }

  isOnServer(hash: string): boolean {
    return this.catalogue.shared.has(hash) && !this.lacking.has(hash);
  }

  get onServer(): string[] {
    return [...this.catalogue.shown.keys()].filter((hash) => this.isOnServer(hash));
  }

  /** How many photos have no sound file, here or on the server. */
  get lost(): number {
    let lost = 0;
    for (const hash of this.awaited) if (this.presence.get(hash) === 'damaged') lost++;
    return lost;
  }

  /** Whether there are notes or files that have yet to be looked at. */
  get isCounting(): boolean {
    return this.catalogue.isBusy || this.unknown.size > 0;
  }

  canFetch(hash: string): boolean {
    const presence = this.presence.get(hash) ?? 'here';
    return presence !== 'here' && this.isOnServer(hash) && !this.refusals.has(hash);
  }

  /** What to give `setLacking` at the next launch. */
  get lackingOfMine(): string[] {
    return [...this.lacking].filter((hash) => (this.presence.get(hash) ?? 'here') === 'here');
  }

  /** Looks for the files of those that are not known to be here: an import may have brought them. */
  lookUp(hashes: readonly string[]): void {
    const isOpen = (hash: string): boolean => (this.presence.get(hash) ?? 'absent') === 'absent';
    const open = hashes.filter(isOpen);
    const look = async (batch: string[]): Promise<void> => {
      const found = new Set(await this.find(batch).catch(() => []));
      for (const hash of batch.filter(isOpen))
        this.presence.set(hash, found.has(hash) ? 'here' : 'absent');
      this.update(batch);
    };
    // The photos of the note in view must not queue behind those of a whole launch.
    if (open.length > 0 && open.length < LOOKUP_BATCH) void look(open);
    else
      for (let start = 0; start < open.length; start += LOOKUP_BATCH)
        void this.lookups.run(() => look(open.slice(start, start + LOOKUP_BATCH)));
  }

  setPresence(hashes: readonly string[], presence: Presence): void {
    for (const hash of hashes) {
      this.presence.set(hash, presence);
      this.refusals.delete(hash);
    }
    this.update(hashes);
  }

  setLacking(hashes: readonly string[], isLacking: boolean): void {
    for (const hash of hashes) this.learn(hash, isLacking);
    this.update(hashes);
  }

  /** Replaces what is known of the server by the list that `read` gets from it. */
  async relist(read: () => Promise<string[]>): Promise<void> {
    this.learnt.clear();
    const listed = new Set(await read());
    for (const [hash, isLacking] of this.learnt) include(listed, hash, isLacking);
    const before = this.lacking;
    this.lacking = listed;
    this.update([...before, ...listed]);
  }

  refuse(hash: string, reason: string): void {
    this.refusals.set(hash, reason);
    this.update([hash]);
  }

  forgetRefusals(): void {
    const hashes = [...this.refusals.keys()];
    this.refusals.clear();
    this.update(hashes);
  }

  /** Sends a photo to the back of its queue. */
  postpone(hash: string): void {
    for (const queue of [this.toSend, this.toFetch]) if (queue.delete(hash)) queue.add(hash);
  }

  private learn(hash: string, isLacking: boolean): void {
    include(this.lacking, hash, isLacking);
    this.learnt.set(hash, isLacking);
  }

  private update(hashes: Iterable<string>): void {
    for (const hash of hashes) this.sort(hash);
    this.changed$.next();
  }

  private sort(hash: string): void {
    const isShown = this.catalogue.shown.has(hash);
    const isShared = this.catalogue.shared.has(hash);
    // My change has arrived, so its file is due.
    if (isShared && this.unshared.has(hash)) this.learn(hash, true);
    include(this.unshared, hash, isShown && !isShared);

    const presence = this.presence.get(hash);
    const isMissing = isShown && presence !== undefined && presence !== 'here';
    const isUnsent = isShown && presence === 'here' && !this.isOnServer(hash);
    include(this.unknown, hash, isShown && presence === undefined);
    include(this.missing, hash, isMissing);
    include(this.unsent, hash, isUnsent);
    include(this.toSend, hash, isUnsent && isShared && !this.refusals.has(hash));
    include(this.toFetch, hash, isMissing && this.canFetch(hash));
    include(this.awaited, hash, isMissing && !this.isOnServer(hash));
  }
}
