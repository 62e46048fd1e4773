import { expect, test } from 'vitest';
import { formatInvite, parseInvite } from './invite';

const invite = { url: 'https://notes.example:8443/cairn', token: 'abc_DEF-123' };

test('an invite is found inside the message that it came in', () => {
  expect(parseInvite(`Welcome! Paste <${formatInvite(invite)}>.\nSee you`)).toEqual(invite);
});

test.each([
  '',
  'https://notes.example',
  'cairn://join?server=file:///etc&token=a',
  'cairn://join?server=http://a',
])('“%s” is no invite', (text) => {
  expect(parseInvite(text)).toBeNull();
});
