import { expect, test } from 'vitest';
import { eventually, openDesks } from '../testing/desk';
import { Workspace } from '../workspace/workspace';
import { Saving } from './saving';

test('what fails while an earlier failure is being made good is tried again too', async () => {
  const { ana } = await openDesks();
  const { journal } = ana.disk;
  const { append } = journal;
  const fail = () => Promise.reject(new Error('The disk is full.'));
  let write = fail;
  let free = 0;
  const workspace = new Workspace(null, () => write());
  const main = async (name) => (name === 'app.freeDisk' ? free++ : null);
  const saving = new Saving(ana.store.outbox, workspace, main, () => undefined);
  workspace.update({ bulkComment: 'Typed' });
  write = async () => {
    await ana.store.outbox.settled();
    journal.append = fail;
    expect(await ana.comment(1, 'Made meanwhile')).toBe(false);
    journal.append = append;
  };
  await eventually(() => expect(workspace.unsavedCount).toBe(0));
  await eventually(() => expect(saving.state$.value).toEqual({ kind: 'saved' }));
});
