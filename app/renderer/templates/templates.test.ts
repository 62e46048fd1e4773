import { BehaviorSubject } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { eventually, openDesks } from '../testing/desk';
import { Workspace } from '../workspace/workspace';
import { Templates } from './templates';

afterEach(() => vi.unstubAllGlobals());

test('a deletion that the server turns down counts as an edit that it lacks', async () => {
  const { server, ana } = await openDesks();
  await ana.connect();
  await ana.reaches('up-to-date');
  let send = ({ route, body }) => server.answer('ana', route, body, new AbortController().signal);
  vi.stubGlobal('window', { cairn: { request: async (_, call) => ({ value: await send(call) }) } });
  const templates = new Templates({
    ...{ store: ana.store, sync: ana.sync, vocabulary: {} },
    workspace: new Workspace(null, () => undefined),
    membership: { team$: new BehaviorSubject({ server: server.id }), actor: { role: 'editor' } },
  });
  const id = crypto.randomUUID();
  templates.save(id, { name: 'Oak', key: null, tags: [['natural', 'tree']], fields: [] });
  await eventually(() => expect(templates.list$.value).toMatchObject([{ isUnsent: false }]));

  const pass = send;
  const body = JSON.stringify({ error: { code: 'forbidden', message: 'Not now.' } });
  send = () => ({ kind: 'reply', status: 403, body });
  templates.refresh();
  await eventually(() => expect(templates.refusal$.value).toContain('Not now.'));
  expect(templates.holdUp$.value).toBeUndefined();
  templates.save(id, null);
  expect(templates.holdUp$.value).toContain('Not now.');

  send = pass;
  templates.refresh();
  await eventually(() => expect(templates.holdUp$.value).toBeUndefined());
});
