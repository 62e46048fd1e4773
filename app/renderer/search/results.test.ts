import fc from 'fast-check';
import { BehaviorSubject } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { distanceBetween } from '../../shared/notes/geography';
import { toTags } from '../../shared/notes/tags';
import { newNote } from '../../shared/testing/notes';
import { TagTally, topWords } from '../facets/tag-tally';
import { NoteView } from '../store/view';
import { Workspace } from '../workspace/workspace';
import { Results } from './results';

test('results and counts that were kept up note by note equal those worked out afresh', () => {
  const update = fc.record({
    note: fc.nat(15),
    rank: fc.option(fc.nat(4)),
    status: fc.constantFrom('open', 'closed', 'hidden'),
  });
  fc.assert(
    fc.property(
      fc.array(fc.array(update), { minLength: 1 }),
      fc.boolean(),
      (rounds, descending) => {
        const view = new NoteView({ name: '', role: 'editor' }, '');
        const workspace = new Workspace(
          JSON.stringify({ query: 'rank!=2', sort: { by: 'tag:rank', descending } }),
          () => undefined,
        );
        const results = new Results(view, workspace, new BehaviorSubject([-180, -90, 180, 90]));
        const tally = new TagTally(view, (slot) => results.includes(slot));
        let seq = 0;
        for (const round of rounds) {
          for (const { note, rank, status } of round)
            view.receive({
              ...newNote(),
              id: String(note),
              seq: ++seq,
              status,
              tags: toTags(rank === null ? [] : [['rank', String(rank)]]),
            });
          view.publish();
          results.finish();
          tally.queue.restart(view.all.length, Infinity);
        }

        const rankOf = (note) => note.tags[0]?.[1];
        const wanted = view.all.filter((note) => note.status !== 'hidden' && rankOf(note) !== '2');
        const ranks = wanted.map(rankOf).filter(Boolean).sort();
        expect(new Set(results.notes)).toEqual(new Set(wanted));
        expect(results.notes.map(rankOf).slice(0, ranks.length)).toEqual(
          descending ? ranks.toReversed() : ranks,
        );
        expect(
          [...(tally.get('rank')?.values ?? [])]
            .flatMap(([rank, count]) => Array(count).fill(rank))
            .sort(),
        ).toEqual(ranks);
      },
    ),
    { seed: 8 },
  );
});

test('words that begin as typed come first, the most used of them foremost', () => {
  const counts = Object.entries({ resurfaced: 90, survey: 5, Surface: 7, name: 100, sure: 5 });
  expect(topWords(counts, 3, 'sur').map(({ text }) => text)).toEqual(['Surface', 'sure', 'survey']);
  expect(topWords(counts, 9, 'sur').at(-1).text).toBe('resurfaced');
});

function listed(descriptions, isArriving$) {
  const view = new NoteView({ name: '', role: 'editor' }, '');
  const workspace = new Workspace('{}', () => undefined);
  const everywhere = new BehaviorSubject([-180, -90, 180, 90]);
  const results = new Results(view, workspace, everywhere, isArriving$);
  const receive = (texts) => {
    for (const description of texts)
      view.receive({ ...newNote(), id: String(view.all.length), seq: 1, description });
    view.publish();
  };
  receive(descriptions);
  results.finish();
  return { workspace, results, receive };
}

test('a query that is typed on finds what it finds when pasted', () => {
  const texts = ['ab', 'a b', 'b', 'ba', 'or', 'not a', ''];
  const piece = fc.constantFrom('a', 'b', ' ', ' OR ', ' or ', ' -', ' not ', '"');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const typed = listed(texts);
      let query = '';
      for (const letter of pieces.join('')) {
        typed.workspace.update({ query: (query += letter) });
        typed.results.finish();
      }
      const pasted = listed(texts);
      pasted.workspace.update({ query });
      pasted.results.finish();
      fc.pre(pasted.results.error$.value === null);
      expect(typed.results.slots).toEqual(pasted.results.slots);
    }),
    { seed: 8 },
  );
});

test('pulled pages are listed by the time the pull ends, and an edit does not wait for that', () => {
  const isArriving$ = new BehaviorSubject(true);
  const { results, receive } = listed([], isArriving$);
  const page = Array(500).fill('pulled');
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  receive(page);
  vi.runAllTimers();
  const before = results.slots.length;
  receive(page);
  vi.runAllTimers();
  expect(results.slots).toHaveLength(before);
  receive(['mine']);
  expect(results.slots).toHaveLength(1001);
  receive(page);
  vi.runAllTimers();
  isArriving$.next(false);
  expect(results.slots).toHaveLength(1501);
});

test('by distance, the order follows the origin and the notes, and only a request scrolls', () => {
  const place = fc.record({
    lat: fc.integer({ min: -9e8, max: 9e8 }),
    lon: fc.integer({ min: -18e8, max: 18e8 }),
  });
  const step = fc.record({ note: fc.option(fc.nat(9), { freq: 3 }), place });
  fc.assert(
    fc.property(fc.array(step), fc.boolean(), fc.boolean(), (steps, descending, wasSaved) => {
      const view = new NoteView({ name: '', role: 'editor' }, '');
      const sort = { by: 'distance', descending };
      const workspace = new Workspace(JSON.stringify(wasSaved ? { sort } : {}), () => undefined);
      const results = new Results(view, workspace, new BehaviorSubject([-180, -90, 180, 90]));
      workspace.update({ sort });
      const { search } = results.result$.value;
      for (const [index, { note, place }] of steps.entries()) {
        if (note === null) results.measureFrom({ kind: 'fix', position: place });
        else view.receive({ ...newNote(), ...place, id: String(note), seq: index + 1 });
        view.publish();
        results.finish();
        const from = results.origin$.value.position;
        const metres = results.notes.map((one) => Math.round(distanceBetween(from, one) * 10));
        expect(metres).toEqual(metres.toSorted((a, b) => (descending ? b - a : a - b)));
        expect(new Set(results.notes)).toEqual(new Set(view.all));
      }
      expect(results.result$.value.search).toBe(search);
      results.measureFrom({ kind: 'centre', position: { lat: 1, lon: 1 } }, { isAsked: true });
      expect(results.result$.value.search).toBe(search + 1);
    }),
    { seed: 8 },
  );
});
