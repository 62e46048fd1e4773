import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { describeNetworkError } from '../team/network-errors';
import { guardClientCertificates } from './client-certificates';

function guarded(team, send) {
  const app = new EventEmitter();
  return {
    send: guardClientCertificates(app, () => [team], send),
    givenTo(asker) {
      const [event, answer] = [{ preventDefault: vi.fn() }, vi.fn()];
      app.emit('select-client-certificate', event, null, asker, ['mine'], answer);
      expect(event.preventDefault).toHaveBeenCalled();
      return answer.mock.lastCall[0];
    },
  };
}

test.each([
  ['https://notes.example/cairn', 'notes.example:443', 'mine'],
  ['https://notes.example', 'https://notes.example/photos/1', 'mine'],
  ['https://[::1]:8640', '[::1]:8640', 'mine'],
  ['https://notes.example', 'notes.example:8443', null],
  ['https://notes.example', 'tiles.notes.example:443', null],
  ['https://notes.example', 'notes.example.test:443', null],
  ['http://notes.example', 'notes.example:443', null],
  ['https://notes.example', '', null],
  [undefined, 'notes.example:443', null],
])('in the team at %s, %j gets %s', (team, asker, given) => {
  expect(guarded(team).givenTo(asker)).toBe(given);
});

test('an invite’s server gets the certificate only while it is being asked', async () => {
  let reply;
  const { send, givenTo } = guarded(undefined, () => new Promise((resolve) => (reply = resolve)));
  const asking = send({ url: 'https://new.example' }, 'session', '{}');
  expect([givenTo('new.example:443'), givenTo('tiles.example:443')]).toEqual(['mine', null]);
  reply();
  await asking;
  expect(givenTo('new.example:443')).toBe(null);
});

test.each(['ERR_SSL_CLIENT_AUTH_CERT_NEEDED', 'ERR_BAD_SSL_CLIENT_AUTH_CERT'])(
  '%s is not blamed on the server’s certificate',
  (code) => {
    expect(describeNetworkError(`net::${code}`).reason).toContain('client certificate');
  },
);
