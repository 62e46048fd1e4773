import { useEffect, useMemo, useReducer } from 'react';
import { merge } from 'rxjs';
import type { Note } from '../../shared/notes/note';
import { linkOf } from '../../shared/osm/public-note';
import { isUnpublished, workOn } from '../../shared/osm/work';
import { useApp, useValue } from '../shell/context';
import type { Scope } from './review';

export const SCOPES = [
  { id: 'all', name: 'All notes' },
  { id: 'listed', name: 'The listed notes' },
  { id: 'selected', name: 'The selected notes' },
] as const;

export const SHOWS = [
  { id: 'unpublished', name: 'Unpublished' },
  { id: 'ticked', name: 'Ticked' },
  { id: 'aside', name: 'Private, or handed to JOSM' },
] as const;
export type Show = (typeof SHOWS)[number]['id'];

const hasSetAside = (note: Note): boolean => workOn(note).some(({ setAside }) => setAside);

/** The notes with such work. It redraws whenever an item may read differently. */
export function useNotesToReview(scope: Scope, isAside: boolean): readonly Note[] {
  const { osm, store, results, selection } = useApp();
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const subscription = merge(osm.review.changed$, store.view.changed$).subscribe(() => redraw());
    return () => subscription.unsubscribe();
  }, [osm, store]);
  const { slots } = useValue(results.result$);
  return useMemo(() => {
    const { all } = store.view;
    let notes = all;
    if (scope === 'listed') notes = slots.map((slot) => all[slot]);
    if (scope === 'selected') notes = selection.notes;
    // Answers come first, and then the team's own notes, before what may be a large import.
    const ranks: [Note[], Note[], Note[]] = [[], [], []];
    for (const note of notes)
      if (note && (isAside ? hasSetAside(note) : isUnpublished(note)))
        ranks[linkOf(note) ? 0 : note.history[0]?.origin ? 2 : 1].push(note);
    return ranks[0].concat(ranks[1], ranks[2]);
  }, [store, selection, slots, scope, isAside]);
}
