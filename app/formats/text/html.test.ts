import { expect, test } from 'vitest';
import { htmlToText } from './html';

test.each([
  'gap <a metre wide, post >2 m; ask <ann@example.org>',
  'try <a> or <b>,\nthen <i think so>',
  'if a<b and c=d then e>f',
  'depth <p 3 and x<y, z>2',
  'see <https://example.org/?a=b>',
])('%j is plain text', (text) => {
  expect(htmlToText(text)).toBe(text);
});

test.each([
  [
    '<b>Ask</b> <ann@example.org><br>gap <a metre, post >2',
    'Ask <ann@example.org>\ngap <a metre, post >2',
  ],
  ['A &amp; B <owner unknown>', 'A & B <owner unknown>'],
  ['<p class=x>One<o:p></o:p><P>Two <b>bold<!-- no -->', 'One\nTwo bold'],
  ['<table border><tr><td nowrap>a</td></tr></table><hr noshade>', 'a'],
  ['<a title="a > b" href="x">Go</a>', 'Go\nx'],
])('%j is HTML', (html, text) => {
  expect(htmlToText(html)).toBe(text);
});
