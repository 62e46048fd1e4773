import { expect, it, vi } from 'vitest';
import { dispatch } from './dispatch';

it('passes on only known requests with valid arguments', async () => {
  const handlers = { 'app.openLink': vi.fn(() => 'opened') };
  expect(await dispatch(handlers, 'constructor', undefined)).toHaveProperty('error');
  expect(await dispatch(handlers, 'app.openLink', { url: 'file:///a' })).toHaveProperty('error');
  expect(handlers['app.openLink']).not.toHaveBeenCalled();
  expect(await dispatch(handlers, 'app.openLink', { url: 'http://127.0.0.1/' })).toEqual({
    value: 'opened',
  });
});

it.each([
  ['ENOSPC', /disk is full/i],
  [undefined, /unexpected/],
])('puts %s in plain words, with no path', async (code, words) => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const fail = () => Promise.reject(Object.assign(new Error('at /home/ada'), { code }));
  const { error } = await dispatch({ 'journal.list': fail }, 'journal.list', undefined);
  expect(error).toMatch(words);
  expect(error).not.toContain('ada');
});
