import { BehaviorSubject, distinctUntilChanged, map, type Observable } from 'rxjs';
import { describeStorageError, type SaveState } from '../store/save-state';
import { parseWorkspace, type WorkspaceState } from './state';
import { countNewWork } from './work';

/** How the window was left: it is saved on every change and comes back at the next start. */
export class Workspace {
  readonly state$: BehaviorSubject<WorkspaceState>;
  /** Of what the person has made here. The layout and the selection are not worth a warning. */
  readonly saveState$ = new BehaviorSubject<SaveState>({ kind: 'saved' });
  /** How many entries could not be read at this start. */
  readonly setAside: number;
  private onDisk: WorkspaceState;

  /** `isOnDisk` is false when the page was reloaded after a write had failed. */
  constructor(
    json: string | null,
    private readonly write: (json: string) => Promise<void>,
    isOnDisk = true,
  ) {
    const { state, setAside } = parseWorkspace(json);
    this.state$ = new BehaviorSubject(state);
    this.setAside = setAside;
    this.onDisk = isOnDisk ? state : parseWorkspace(null).state;
    if (!isOnDisk) void this.save();
  }

  get state(): WorkspaceState {
    return this.state$.value;
  }

  get unsavedCount(): number {
    return countNewWork(this.state, this.onDisk);
  }

  update(patch: Partial<WorkspaceState>): void {
    if (Object.entries(patch).every(([key, value]) => this.state[key] === value)) return;
    this.state$.next({ ...this.state, ...patch });
    void this.save();
  }

  /** Resolves to whether all that the person has made is on disk. */
  async save(): Promise<boolean> {
    const { state } = this;
    if (state === this.onDisk) return true;
    if (this.saveState$.value.kind === 'saved') this.report({ kind: 'saving' });
    try {
      await this.write(JSON.stringify(state));
      this.onDisk = state;
      this.report({ kind: 'saving' });
    } catch (error) {
      this.report({ kind: 'failed', reason: describeStorageError(error) });
    }
    return countNewWork(state, this.onDisk) === 0;
  }

  watch<Key extends keyof WorkspaceState>(key: Key): Observable<WorkspaceState[Key]> {
    return this.state$.pipe(
      map((state) => state[key]),
      distinctUntilChanged(),
    );
  }

  private report(ifUnsaved: SaveState): void {
    this.saveState$.next(this.unsavedCount > 0 ? ifUnsaved : { kind: 'saved' });
  }
}
