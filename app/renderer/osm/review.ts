import { BehaviorSubject, distinctUntilKeyChanged, merge, Subject, type Observable } from 'rxjs';
import { positionValue } from '../../shared/notes/fields';
import type { Note } from '../../shared/notes/note';
import { toTags, type Tags } from '../../shared/notes/tags';
import type { Absence } from '../../shared/osm/bridge';
import { OPENING, type PublicAction } from '../../shared/osm/marks';
import { linkOf, publicStatusOf } from '../../shared/osm/public-note';
import { publicTextFault, toPublicText } from '../../shared/osm/public-text';
import { realmOf } from '../../shared/osm/site';
import { workOn, type Work } from '../../shared/osm/work';
import type { CoreApp } from '../shell/app';
import type { Osm } from './osm';

/** Why an answer cannot go to its note. `elsewhere`: the note is another server's. */
export type Obstacle = Absence | 'closed' | 'elsewhere';

/** The ways round an obstacle. */
export type Detour = 'reopened' | 'opened';

/** Whose work the list shows. */
export type Scope = 'all' | 'listed' | 'selected';

/** A piece of work as it would be published. */
export interface Item {
  readonly id: string;
  readonly note: Note;
  readonly work: Work;
  readonly action: PublicAction;
  /** The public text without its tags. */
  readonly words: string;
  /** Those that may be chosen. */
  readonly tags: Tags;
  readonly chosenKeys: readonly string[];
  readonly text: string;
  readonly obstacle?: Obstacle;
  readonly detour?: Detour;
  /** What must be mended before it can be ticked, apart from an obstacle. */
  readonly fault: string | null;
  readonly mayTick: boolean;
  readonly isTicked: boolean;
  /** What came of the last try. */
  readonly remark?: string;
}

interface Choice {
  readonly chosenKeys?: readonly string[];
  readonly detour?: Detour;
  /** What was on show when it was ticked. If a teammate's edit changes that, the tick is off. */
  readonly ticked?: string;
  readonly remark?: string;
}

const draftName = ({ event }: Work): string => `public ${event}`;

const asShown = ({ note, action, text }: Pick<Item, 'note' | 'action' | 'text'>): string =>
  [action, action === 'opened' ? positionValue(note) : '', text].join(' ');

/** What the user has chosen to publish, and how. Nothing is ticked but by them. */
export class Review {
  /** Fires when an item may read differently, apart from changes to its note. */
  readonly changed$: Observable<unknown>;
  readonly scope$ = new BehaviorSubject<Scope>('all');
  private readonly touched$ = new Subject<void>();
  /** By note, and then by event. */
  private readonly choices = new Map<string, Map<string, Choice>>();
  private readonly absences = new Map<string, Absence>();

  constructor(
    private readonly app: Pick<CoreApp, 'store' | 'drafts' | 'workspace' | 'dialog$'>,
    private readonly osm: Pick<Osm, 'state' | 'state$'>,
  ) {
    this.changed$ = merge(this.touched$, app.workspace.watch('drafts'), osm.state$);
    osm.state$.pipe(distinctUntilKeyChanged('url')).subscribe(() => {
      this.absences.clear();
      this.untickAll();
    });
  }

  /** In the order in which they are sent. */
  get ticked(): Item[] {
    return [...this.choices.keys()]
      .flatMap((id) => this.app.store.view.get(id) ?? [])
      .flatMap((note) => this.itemsOf(note).filter(({ isTicked }) => isTicked));
  }

  open(scope: Scope): void {
    this.scope$.next(scope);
    this.app.dialog$.next('osm-review');
  }

  itemsOf(note: Note): Item[] {
    const items: Item[] = [];
    for (const work of workOn(note)) items.push(this.itemOf(note, work, items));
    return items;
  }

  tick(item: Item, isOn: boolean): void {
    this.choose(item, { ticked: isOn ? asShown(item) : undefined });
  }

  /** One at a time, since a tick can clear the way for the next. */
  tickAll(notes: readonly Note[]): void {
    for (const note of notes)
      for (const index of workOn(note).keys()) {
        const item = this.itemsOf(note)[index];
        if (item?.mayTick) this.tick(item, true);
      }
  }

  untickAll(): void {
    for (const ofNote of this.choices.values())
      for (const [event, choice] of ofNote) ofNote.set(event, { ...choice, ticked: undefined });
    this.touched$.next();
  }

  /** It is kept as a draft, so it outlasts a restart. The team's own text stays as it is. */
  setWords(item: Item, words: string): void {
    this.keepingTick(item, () =>
      this.app.drafts.type(item.note, draftName(item.work), words, item.work.text),
    );
  }

  setKeys(item: Item, chosenKeys: readonly string[]): void {
    this.keepingTick(item, () => this.choose(item, { chosenKeys }));
  }

  setDetour(item: Item, detour: Detour | undefined): void {
    this.choose(item, { detour, remark: undefined });
  }

  setRemark(item: Item, remark: string | undefined): void {
    this.choose(item, { remark });
  }

  setAbsence(note: string, absence: Absence | undefined): void {
    if (this.absences.get(note) === absence) return;
    if (absence) this.absences.set(note, absence);
    else this.absences.delete(note);
    this.touched$.next();
  }

  /** For an item that has gone out. */
  forget({ note, work }: Item): void {
    this.choices.get(note.id)?.delete(work.event);
    this.app.drafts.clear(note.id, draftName(work));
    this.touched$.next();
  }

  private itemOf(note: Note, work: Work, earlier: readonly Item[]): Item {
    const choice = this.choices.get(note.id)?.get(work.event) ?? {};
    const { chosenKeys = [], remark } = choice;
    const obstacle = this.obstacleTo(note, work, earlier);
    const isUsable = obstacle === 'closed' || (obstacle && choice.detour === 'opened');
    const detour = isUsable ? choice.detour : undefined;
    const action = detour ?? work.action;
    const words = this.app.drafts.get(note.id, draftName(work))?.text ?? work.text;
    const tags = toTags([...note.tags, ...(work.tags ?? [])]);
    const text = toPublicText({
      text: words,
      tags: tags.filter(([key]) => chosenKeys.includes(key)),
    });
    const fault = waitFor(earlier[0]) ?? publicTextFault(action, text);
    const mayTick = !work.setAside && !fault && (!obstacle || detour !== undefined);
    const isTicked = mayTick && choice.ticked === asShown({ note, action, text });
    const id = `${note.id} ${work.event}`;
    const verdict = { obstacle, detour, fault, mayTick, isTicked, remark };
    return { id, note, work, action, words, tags, chosenKeys, text, ...verdict };
  }

  private obstacleTo(note: Note, work: Work, earlier: readonly Item[]): Obstacle | undefined {
    const link = linkOf(note);
    if (!link) return undefined;
    if (link.realm !== realmOf(this.osm.state.url)) return 'elsewhere';
    const isReopened = earlier.some(({ action, isTicked }) => isTicked && action === 'reopened');
    const isBarred =
      work.action === 'commented' && !isReopened && publicStatusOf(note).status === 'closed';
    return this.absences.get(note.id) ?? (isBarred ? 'closed' : undefined);
  }

  private keepingTick(item: Item, change: () => void): void {
    change();
    const changed = this.itemsOf(item.note).find(({ id }) => id === item.id);
    if (changed && item.isTicked) this.tick(changed, true);
  }

  private choose({ note, work }: Item, patch: Choice): void {
    const ofNote = this.choices.get(note.id) ?? new Map<string, Choice>();
    this.choices.set(note.id, ofNote.set(work.event, { ...ofNote.get(work.event), ...patch }));
    this.touched$.next();
  }
}

/** An answer needs its note to be public first. */
function waitFor(first: Item | undefined): string | null {
  if (first?.work.event !== OPENING || first.isTicked) return null;
  return first.work.setAside === 'exported'
    ? 'It can follow once JOSM has uploaded the note, and you have downloaded its area.'
    : 'It can go only with the new note. Tick that first.';
}
