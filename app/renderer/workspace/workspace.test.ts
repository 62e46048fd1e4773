import { expect, test, vi } from 'vitest';
import { parseWorkspace } from './state';
import { withWorkOf } from './work';
import { Workspace } from './workspace';

const template = (id, name, more = {}) => ({
  id,
  base: 0,
  content: { name, key: null, tags: [['natural', 'tree']], fields: [] },
  unsent: [],
  ...more,
});
const draft = (text) => ({ text, before: null, base: 1 });
const stateOf = (members) => parseWorkspace(JSON.stringify(members)).state;

test('an unreadable template, search or text costs no other, and is kept as it was', async () => {
  const broken = { ...template('b', 'Broken'), content: { name: 7 } };
  const write = vi.fn();
  const workspace = new Workspace(
    JSON.stringify({
      templates: [template('a', 'Oak'), broken],
      savedSearches: [null, { name: 'Trees', query: 'natural=tree' }],
      drafts: { 'n comment': draft('Half'), 'n description': 'Bare' },
    }),
    write,
  );
  expect(workspace.setAside).toBe(3);
  workspace.update({ query: 'oak' });
  expect(parseWorkspace(write.mock.lastCall[0])).toMatchObject({
    setAside: 0,
    state: {
      templates: [template('a', 'Oak')],
      savedSearches: [{ name: 'Trees' }],
      drafts: { 'n comment': draft('Half') },
      unreadable: [broken, null, ['n description', 'Bare']],
    },
  });
});

test('only what a person made counts as unsaved, and stays so until a write has it', async () => {
  const write = vi.fn().mockRejectedValue(new Error('The disk is full.'));
  const workspace = new Workspace(null, write);
  workspace.update({ listWidth: 500, templates: [template('t', 'Theirs', { unsent: undefined })] });
  expect([await workspace.save(), workspace.saveState$.value.kind]).toEqual([true, 'saved']);

  workspace.update({ savedSearches: [{ name: 'All', query: '' }], bulkComment: 'Checked' });
  expect(workspace.saveState$.value.kind).toBe('saving');
  expect([await workspace.save(), workspace.unsavedCount]).toEqual([false, 2]);
  expect(workspace.saveState$.value.kind).toBe('failed');

  write.mockResolvedValue(undefined);
  expect([await workspace.save(), workspace.saveState$.value.kind]).toEqual([true, 'saved']);
});

test('a restore keeps unsent templates, searches and texts, over those of the backup', () => {
  const synced = { unsent: undefined };
  const restored = stateOf({
    templates: [template('a', 'Old'), template('b', 'Then', synced)],
    savedSearches: [
      { name: 'Mine', query: 'old' },
      { name: 'Deleted', query: '' },
    ],
    drafts: { one: draft('Old'), two: draft('Then') },
  });
  const present = stateOf({
    templates: [template('a', 'New'), template('b', 'Now', synced), template('c', 'Added')],
    savedSearches: [{ name: 'Mine', query: 'new' }],
    drafts: { one: draft('New') },
  });
  const { templates, savedSearches, drafts } = withWorkOf(restored, present);
  expect(templates.map(({ content }) => content.name)).toEqual(['Then', 'New', 'Added']);
  expect(savedSearches.map(({ query }) => query)).toEqual(['', 'new']);
  expect(drafts).toEqual({ one: draft('New'), two: draft('Then') });
});
