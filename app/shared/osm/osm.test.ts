import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addComment, restoreState, setFields, setStatus } from '../changes/edits';
import { invertEdit } from '../changes/invert';
import { replayEdit } from '../changes/replay';
import { parseEdits } from '../changes/schema';
import { recordToEdit } from '../exchange/record';
import { ImportPlanner } from '../exchange/reimport';
import { fullHistory } from '../notes/history';
import { countComments, keyOf } from '../notes/note';
import { toTags } from '../notes/tags';
import { threadOf } from '../notes/thread';
import { apply, edit, newNote, NOTE_ID, stampBy } from '../testing/notes';
import { stepsFromSite } from './incoming';
import { markSteps } from './marks';
import { linkOf, publicStatusOf } from './public-note';
import {
  digestOf,
  fromPublicText,
  publicTextFault,
  TAGS_HEADING,
  toPublicText,
} from './public-text';
import { normaliseSite, OSM_URL, pageOf, realmOf } from './site';
import { foldTwin, uploadsIn } from './twins';
import { isUnpublished, workOn } from './work';

const TWIN_ID = '00000000-0000-4000-8000-000000000002';
const ANA = { name: 'ana', role: 'editor' };
const T0 = Date.UTC(2026, 2, 4);

const event = (action, second, text = '') => ({
  action,
  text,
  name: 'Mira',
  at: T0 + second * 1000,
});
const keyAt = (action, second) => `${action}.${(T0 / 1000 + second).toString(36)}`;

const onSite = (events = [], more = {}) =>
  recordToEdit({
    id: NOTE_ID,
    source: 'osm:71',
    status:
      events.findLast(({ action }) => action !== 'commented')?.action === 'closed'
        ? 'closed'
        : 'open',
    description: 'Bench gone',
    lat: 460_500_000,
    lon: 145_000_000,
    tags: [],
    opened: { at: T0 },
    events,
    ...more,
  });

const downloaded = (events) => apply(undefined, onSite(events));
const plan = (note, thread, asOf) =>
  new ImportPlanner(ANA, { asOf, isUndo: () => false }).plan(thread, note);

function refresh(note, thread, asOf) {
  const planned = plan(note, thread, asOf);
  if (planned) expect(parseEdits(JSON.parse(JSON.stringify([planned])))).toHaveLength(1);
  return planned ? apply(note, planned) : note;
}

let marks = 0;
const marked = (note, mark) => apply(note, edit(0, ...markSteps(String(++marks), mark)));
const sentMark = (work, second, action = work.action) => ({
  outcome: 'sent',
  event: work.event,
  action,
  source: 'osm:71',
  twin: TWIN_ID,
  there: action === 'opened' ? 'opened' : keyAt(action, second),
  at: T0 + second * 1000,
});
const publish = (note, second) => marked(note, sentMark(workOn(note)[0], second));

const work = (note) => workOn(note).map(({ action, text }) => `${action} ${text}`.trim());
const thread = (note) =>
  threadOf(note).map(({ action, comment }) => `${action} ${comment?.text ?? ''}`.trim());

function undone(note, made) {
  const stamp = stampBy('ana');
  return apply(apply(note, made, 'ana', { stamp }), invertEdit(made, stamp.change));
}

describe('public text', () => {
  it('carries any tags there and back', () => {
    const piece = fc.string({
      unit: fc.constantFrom(...'a=" *\n\tž😀'),
      minLength: 1,
      maxLength: 6,
    });
    const tags = fc.array(fc.tuple(piece, piece), { minLength: 1, maxLength: 4 }).map(toTags);
    const text = fc.constantFrom('', 'Gone', 'a=b\n\nc=d', `${TAGS_HEADING}\nx=y`);
    fc.assert(
      fc.property(fc.record({ text, tags }), (message) => {
        expect(fromPublicText(toPublicText(message))).toEqual(message);
      }),
      { seed: 8, numRuns: 300 },
    );
  });

  it.each([
    'Should be\n\namenity=bench',
    `See ${TAGS_HEADING}\na=b`,
    `${TAGS_HEADING}\na=b\nThanks!`,
    `${TAGS_HEADING}\nI think a = b`,
    TAGS_HEADING,
  ])('takes no prose for tags: %j', (text) => {
    expect(fromPublicText(text)).toEqual({ text, tags: [] });
  });

  it('holds only what reads the same in the site’s XML and in its other formats', () => {
    expect(toPublicText({ text: '\x93Caf\xE9\x94\x85\x81', tags: [['fee', '2 \x80']] })).toBe(
      `“Café”…\x81\n\n${TAGS_HEADING}\nfee=2 €`,
    );
  });

  it('counts code points, and lets only a close or a reopen be blank', () => {
    expect(publicTextFault('commented', '😀'.repeat(2000))).toBeNull();
    expect(publicTextFault('commented', '😀'.repeat(2001))).toContain('1 over');
    expect(publicTextFault('opened', '')).toContain('no text');
    expect(publicTextFault('closed', '')).toBeNull();
  });
});

it('keeps each server’s numbers apart', () => {
  expect(normaliseSite('http://api.openstreetmap.org/api/0.6/')).toBe(OSM_URL);
  expect(normaliseSite('ftp://a.example')).toBeNull();
  const sandbox = normaliseSite('master.apis.dev.openstreetmap.org/api/0.6');
  expect([OSM_URL, 'http://127.0.0.1:3000', sandbox].map(realmOf)).toEqual([
    'osm:',
    'osm:',
    'notes-api:master.apis.dev.openstreetmap.org/',
  ]);
  expect(pageOf({ realm: 'osm:', number: '7' }, sandbox)).toBe(`${OSM_URL}/note/7`);
  expect(pageOf({ realm: realmOf(sandbox), number: '7' }, OSM_URL)).toBe(`${sandbox}/note/7`);
});

describe('unpublished work', () => {
  it('is never a tag, an edit, or what came from the site', () => {
    const note = downloaded([event('commented', 1, 'Yes'), event('closed', 2)]);
    const edits = [
      ['tag:a', 'b'],
      ['description', 'Mine'],
    ];
    expect(isUnpublished(apply(note, setFields(note, edits)))).toBe(false);
  });

  it('is in the order that the site takes', () => {
    let note = downloaded([event('closed', 1)]);
    note = apply(note, addComment(note, 'Still there'));
    expect(work(apply(note, setStatus(note, 'open')))).toEqual([
      'reopened',
      'commented Still there',
    ]);
    note = newNote();
    note = apply(note, setStatus(note, 'closed', 'Mapped'));
    note = apply(note, addComment(note, 'By me'));
    expect(work(note)).toEqual(['opened Bench', 'commented By me', 'closed Mapped']);
    expect(work(marked(note, { outcome: 'private', event: 'opened' }))).toEqual(['opened Bench']);
  });

  it('leaves out what was undone, and keeps a redone close whole', () => {
    const note = downloaded();
    const close = setStatus(note, 'closed', 'Done');
    expect(work(undone(note, close))).toEqual([]);
    const stamp = stampBy('ana');
    const undo = invertEdit(close, stamp.change);
    const redone = apply(apply(apply(note, close, 'ana', { stamp }), undo), invertEdit(undo, ''));
    expect(work(redone)).toEqual(['closed Done']);
    expect(work(publish(redone, 5))).toEqual([]);
  });

  it('stays published through a restore from history and of the server, without a trace in the thread', () => {
    let note = newNote();
    note = apply(note, setFields(note, [['tag:a', 'b']]));
    note = apply(note, addComment(note, 'Gone'));
    note = publish(publish(note, 0), 1);
    expect(note.version).toBe(2);
    note = apply(note, restoreState(note, fullHistory(note)[0].state));
    for (const each of [note, apply(undefined, replayEdit(note, undefined), 'ben')]) {
      expect([work(each), thread(each), each.conflicts]).toEqual([[], ['commented Gone'], []]);
      expect(linkOf(each)).toEqual({ realm: 'osm:', number: '71' });
    }
  });

  it('can be kept private and offered again', () => {
    const kept = marked(newNote(), { outcome: 'private', event: 'opened' });
    expect(isUnpublished(kept)).toBe(false);
    expect(isUnpublished(marked(kept, { outcome: 'offered', event: 'opened' }))).toBe(true);
  });
});

describe('a refresh', () => {
  it('keeps our tags, text and unsent close, also when it is undone', () => {
    let note = downloaded();
    note = apply(
      note,
      setFields(note, [
        ['tag:a', 'ours'],
        ['description', 'Ours'],
      ]),
    );
    note = apply(note, setStatus(note, 'closed', 'Done'));
    const news = onSite([event('closed', 1), event('reopened', 2, 'No')], {
      tags: [
        ['a', 'theirs'],
        ['b', 'new'],
      ],
    });
    const fresh = refresh(note, news);
    expect(fresh).toMatchObject({ status: 'closed', description: 'Ours', conflicts: [] });
    expect(fresh.tags).toEqual([
      ['a', 'ours'],
      ['b', 'new'],
    ]);
    expect(work(fresh)).toEqual(['closed Done']);
    expect(plan(fresh, news)).toBeNull();
    expect(undone(note, plan(note, news)).status).toBe('closed');
  });

  it('offers nothing after it is undone, and does its work again the next time', () => {
    const site = onSite([event('closed', 1)]);
    let note = downloaded();
    for (let round = 0; round < 3; round++) {
      const planned = plan(note, site);
      const fresh = apply(note, planned);
      expect([fresh.status, work(fresh)]).toEqual(['closed', []]);
      note = apply(fresh, invertEdit(planned, `change-${round}`));
      expect([note.status, work(note)]).toEqual(['open', []]);
    }
  });

  it('turns our close into a comment when the site has closed the note', () => {
    const note = downloaded();
    const fresh = refresh(
      apply(note, setStatus(note, 'closed', 'Done')),
      onSite([event('closed', 1)]),
    );
    expect([work(fresh), publicStatusOf(fresh).status]).toEqual([['commented Done'], 'closed']);
  });

  it('does not bring back what we sent, but what follows it', () => {
    let note = downloaded();
    note = publish(apply(note, setStatus(note, 'closed', 'Done')), 1);
    const events = [event('closed', 1, 'Done, in public')];
    expect(plan(note, onSite(events))).toBeNull();
    const fresh = refresh(note, onSite([...events, event('reopened', 1, 'No')]));
    expect([fresh.status, thread(fresh), work(fresh)]).toEqual([
      'open',
      ['closed Done', 'reopened No'],
      [],
    ]);
  });

  it('reopens a note whose comment went out as a reopen', () => {
    let note = downloaded([event('closed', 1)]);
    note = apply(note, addComment(note, 'Still there'));
    const sent = sentMark(workOn(note)[0], 2, 'reopened');
    const site = onSite([event('closed', 1), event('reopened', 2, 'Still there')]);
    note = marked(
      apply(note, edit(0, ...stepsFromSite(note, site.steps.slice(1), { sent }))),
      sent,
    );
    expect([note.status, work(note), plan(note, site)]).toEqual(['open', [], null]);
    expect(thread(note)).toEqual(['closed', 'commented Still there', 'reopened']);
  });

  it('keeps all of a thread that has shrunk, and believes the site but not a file about the status', () => {
    const note = downloaded([event('commented', 1, 'Yes'), event('closed', 2)]);
    const shrunk = onSite([], { description: '' });
    expect(plan(note, shrunk)).toBeNull();
    const fresh = refresh(note, shrunk, T0 + 9000);
    expect([fresh.status, fresh.description, work(fresh)]).toEqual(['open', 'Bench gone', []]);
    expect(thread(fresh)).toEqual(['commented Yes', 'closed', 'reopened']);
    expect(plan(fresh, shrunk, T0 + 9000)).toBeNull();
  });

  it('leaves a note hidden that was hidden on purpose', () => {
    const note = downloaded();
    const fresh = refresh(apply(note, setStatus(note, 'hidden')), onSite([event('closed', 1)]));
    expect([fresh.status, fresh.conflicts]).toEqual(['hidden', []]);
  });

  describe('of a note that a moderator has hidden and restored', () => {
    const restored = [event('hidden', 2, 'Spam?'), event('reopened', 3, 'It is not')];

    it('keeps an unsent close, by download or by file', () => {
      const note = downloaded();
      for (const asOf of [T0 + 9000, undefined]) {
        const fresh = refresh(
          apply(note, setStatus(note, 'closed', 'Done')),
          onSite(restored),
          asOf,
        );
        expect([fresh.status, fresh.conflicts, work(fresh)]).toEqual([
          'closed',
          [],
          ['closed Done'],
        ]);
        expect(thread(fresh)).toEqual(
          expect.arrayContaining(['commented Spam?', 'reopened It is not']),
        );
        expect(plan(fresh, onSite(restored), asOf)).toBeNull();
      }
    });

    it('needs no right to hide, whether or not the teammate had the note', () => {
      const note = downloaded([event('closed', 1)]);
      const site = onSite([event('closed', 1), ...restored]);
      for (const known of [note, undefined]) {
        const fresh = apply(note, plan(known, site), 'ben');
        expect([fresh.status, fresh.conflicts, work(fresh)]).toEqual(['open', [], []]);
      }
    });

    it('reaches the original from a twin', () => {
      const note = publish(newNote(), 0);
      const twin = apply(undefined, onSite([event('closed', 1), ...restored], { id: TWIN_ID }));
      const folded = apply(note, foldTwin(note, twin, ANA)[0]);
      expect([folded.status, thread(folded)]).toEqual([
        'open',
        ['closed', 'commented Spam?', 'reopened It is not'],
      ]);
    });
  });

  it('always ends in our unsent status or else the site’s, and is the same a second time', () => {
    const moves = fc.array(fc.constantFrom('site', 'moderator', 'we', 'refresh', 'send'), {
      maxLength: 14,
    });
    fc.assert(
      fc.property(moves, (list) => {
        const events = [];
        const isClosed = () => events.at(-1)?.action === 'closed';
        const flip = () =>
          events.push(event(isClosed() ? 'reopened' : 'closed', events.length + 1));
        let note = downloaded();
        for (const move of list) {
          const [due] = workOn(note);
          if (move === 'site') flip();
          else if (move === 'moderator')
            events.push(event('hidden', events.length + 1), event('reopened', events.length + 2));
          else if (move === 'we')
            note = apply(note, setStatus(note, note.status === 'open' ? 'closed' : 'open'));
          else if (move === 'refresh') {
            const wanted = due ? note.status : isClosed() ? 'closed' : 'open';
            note = refresh(note, onSite(events));
            expect([note.status, note.conflicts, plan(note, onSite(events))]).toEqual([
              wanted,
              [],
              null,
            ]);
            expect(isUnpublished(note)).toBe((note.status === 'closed') !== isClosed());
          } else if (due && (due.action === 'reopened') === isClosed())
            note = publish(note, flip());
        }
      }),
      { seed: 8, numRuns: 150 },
    );
  });
});

describe('what comes back by another way', () => {
  it('shows once when a teammate downloaded it before the mark arrived', () => {
    let note = downloaded();
    note = apply(note, addComment(note, 'Gone'));
    note = publish(refresh(note, onSite([event('commented', 1, 'Gone')])), 1);
    expect([thread(note), countComments(note)]).toEqual([['commented Gone'], 1]);
  });

  it('is folded into the original, with the teammate’s work', () => {
    let note = newNote();
    note = publish(publish(apply(note, addComment(note, 'Gone')), 0), 1);
    const events = [event('commented', 1, 'Gone'), event('commented', 2, 'Thanks')];
    let twin = apply(undefined, onSite(events, { id: TWIN_ID }), 'ben');
    twin = apply(twin, setFields(twin, [['tag:seen', 'yes']]), 'ben');
    twin = apply(twin, addComment(twin, 'On my list'), 'ben');
    expect(foldTwin(note, twin, ANA)).toBeNull();
    const [moved, hiding] = foldTwin(note, twin, { name: 'ben', role: 'editor' });
    note = apply(note, moved, 'ben');
    expect(note).toMatchObject({ description: 'Bench', tags: [['seen', 'yes']], conflicts: [] });
    expect(thread(note)).toEqual(['commented Gone', 'commented Thanks', 'commented On my list']);
    expect(work(note)).toEqual(['commented On my list']);
    expect(apply(twin, hiding, 'ben')).toMatchObject({ status: 'hidden', conflicts: [] });
  });

  it('is recognised when JOSM uploaded it', () => {
    let note = downloaded([event('commented', 1, 'Gone')]);
    note = apply(note, addComment(note, 'Gone'));
    const own = keyOf(note.comments[1]);
    const digest = digestOf({ text: 'Gone' });
    note = marked(note, {
      outcome: 'exported',
      event: own,
      action: 'commented',
      place: '',
      digest,
    });
    expect([isUnpublished(note), uploadsIn(note)]).toEqual([false, []]);
    note = refresh(note, onSite([event('commented', 1, 'Gone'), event('commented', 7, 'Gone')]));
    expect(uploadsIn(note)).toMatchObject([{ event: own, there: keyAt('commented', 7) }]);
  });
});
