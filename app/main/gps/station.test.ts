import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { gga, HERE, rmc, sentence } from '../../formats/nmea/testing/sentences';
import { SettingsFile } from '../profile/settings-file';
import { scratchFolder } from '../testing/folder';
import { GPSD_WATCH } from './gpsd';
import { pauseBetween } from './replay';
import { describeSerialError } from './serial';
import { gpsSettingsSchema, Station } from './station';
import { plugInReceiver, startStandIn } from './testing/stand-ins';

function openStation({ folder = scratchFolder(), silence = 60_000 } = {}) {
  const file = new SettingsFile(join(folder, 'gps.json'), gpsSettingsSchema);
  const station = new Station(file, () => undefined, { silence, retry: 10 });
  onTestFinished(() => station.close());
  const shows = (status) =>
    expect.poll(() => station.status, { timeout: 20_000, interval: 5 }).toMatchObject(status);
  return { station, folder, shows };
}

async function standIn(kind, onClient) {
  const { host, port, clients, close } = await startStandIn(onClient);
  onTestFinished(close);
  return { receiver: { kind, host, port }, clients, close };
}

const problem = (words) => ({ link: 'retrying', problem: expect.stringContaining(words) });
const atHere = { link: 'connected', isLost: false, last: { fix: { position: HERE } } };

test('a TCP receiver is found again after a break and a restart, until it is turned off', async () => {
  const phone = await standIn('tcp', (socket) => socket.write(gga()));
  const { station, folder, shows } = openStation();
  await station.connect(phone.receiver);
  await shows(atHere);
  phone.clients[0].destroy();
  await expect.poll(() => phone.clients).toHaveLength(2);
  await shows(atHere);
  await station.close();

  const restarted = openStation({ folder });
  await restarted.shows(atHere);
  await restarted.station.stop();
  const off = { source: null, link: 'off', last: undefined, remembered: phone.receiver };
  expect(restarted.station.status).toMatchObject(off);
  expect(openStation({ folder }).station.status).toMatchObject(off);
});

test('talk without a fix, or the same fix again, does not make the fix younger', async () => {
  const phone = await standIn('tcp', (socket) => socket.write(gga()));
  const { station, shows } = openStation();
  await station.connect(phone.receiver);
  await shows(atHere);
  const { receivedAt } = station.status.last;
  await expect.poll(() => Date.now()).toBeGreaterThan(receivedAt);
  phone.clients[0].write(gga() + rmc());
  await shows({ last: { fix: { heading: 90 }, receivedAt } });
  phone.clients[0].write(gga('120001', 0) + sentence('GPGSV,1,1,00'));
  await shows({ link: 'connected', isLost: true, last: { receivedAt } });
});

test('after sleep the fix is old, and what waited in the buffer is dropped', async () => {
  const phone = await standIn('tcp');
  const { station, shows } = openStation();
  await station.connect(phone.receiver);
  await expect.poll(() => phone.clients).toHaveLength(1);
  phone.clients[0].write(gga());
  await shows(atHere);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_000 });
  onTestFinished(() => vi.useRealTimers());
  phone.clients[0].write(gga('120001', 1, '4631.000'));
  await expect.poll(() => phone.clients).toHaveLength(2);
  expect(station.status.last.fix.position).toEqual(HERE);
  expect(station.status.last.age).toBeGreaterThanOrEqual(3_600_000);
});

test.each([
  ['', 'Nothing arrives'],
  ['?'.repeat(200), 'not NMEA'],
])('a line with no sentences is named for what it is, and opened again', async (sent, words) => {
  const phone = await standIn('tcp', (socket) => socket.write(sent));
  const { station, shows } = openStation({ silence: 100 });
  await station.connect(phone.receiver);
  await shows(problem(words));
  await expect.poll(() => phone.clients.length).toBeGreaterThan(1);
  phone.close();
  await shows(problem('Nothing answers at 127.0.0.1'));
});

test('gpsd is asked to watch, and gives its own error, from the receiver that has the fix', async () => {
  const tpv = { class: 'TPV', device: 'a', mode: 3, status: 2, lat: 46.5, lon: 14.25 };
  const lines = (...messages) => messages.map((one) => `${JSON.stringify(one)}\r\n`).join('');
  const time = new Date().toISOString();
  const gpsd = await standIn('gpsd', (socket) => {
    socket.write(lines({ class: 'VERSION' }));
    socket.on('data', (asked) => {
      if (String(asked) !== GPSD_WATCH) return;
      const sky = { class: 'SKY', hdop: 2, satellites: [{ used: true }, { used: false }] };
      socket.write(lines(sky, { ...tpv, time, epx: 3, epy: 4 }, { ...tpv, device: 'b', mode: 1 }));
    });
  });
  const { station, shows } = openStation();
  await station.connect(gpsd.receiver);
  await shows({ ...atHere, satellites: 1 });
  expect(station.status.last.fix).toMatchObject({
    quality: 'dgps',
    at: Date.parse(time),
    accuracy: { metres: 5, isEstimate: false },
  });
  gpsd.clients[0].write(`not JSON\n${lines(tpv)}`);
  await shows({ last: { fix: { accuracy: { metres: 4, isEstimate: true } } } });
  gpsd.clients[0].write(lines({ ...tpv, mode: 1 }));
  await shows({ isLost: true });
  const unplugged = { class: 'DEVICE', path: 'a', activated: 0 };
  gpsd.clients[0].write(lines(tpv, unplugged, { ...tpv, device: 'b', status: 3 }));
  await shows({ last: { fix: { quality: 'rtk' } } });
});

test.skipIf(process.platform === 'win32')(
  'a serial receiver is waited for, locked, and found again when it is plugged back in',
  async () => {
    const { station, folder, shows } = openStation();
    const receiver = { kind: 'serial', path: join(folder, 'tty'), baudRate: 9600 };
    await station.connect(receiver);
    await shows(problem('There is no port'));
    for (const round of [1, 2]) {
      const { unplug } = await plugInReceiver(receiver.path, () => gga(`12000${round}`));
      onTestFinished(unplug);
      await shows(atHere);
      const rival = openStation();
      await rival.station.connect(receiver);
      await rival.shows(problem('Another program is using'));
      await rival.station.close();
      await station.connect({ ...receiver, baudRate: 4800 });
      await shows(atHere);
      unplug();
      await shows({ link: 'retrying' });
    }
    await station.connect({ ...receiver, path: join(folder, 'gps.json') });
    await shows(problem('is not a serial port'));
  },
);

test('a port that is denied means the dialout group on Linux, and another program on Windows', () => {
  const denied = 'Error: Permission denied, cannot open /dev/ttyACM0';
  expect(describeSerialError(denied, '/dev/ttyACM0', 'linux')).toContain('dialout');
  expect(describeSerialError('Opening COM3: Access denied', 'COM3', 'win32')).toBe(
    'Another program is using COM3. Close it.',
  );
});

test('a replay takes the receiver’s place until it is stopped, and is not remembered', async () => {
  const phone = await standIn('tcp', (socket) => socket.write(gga()));
  const { station, folder, shows } = openStation();
  await station.connect(phone.receiver);
  const log = join(folder, 'walk.nmea');
  writeFileSync(log, 'not a log');
  await expect(station.replay(log)).rejects.toThrow('not an NMEA log');
  await shows(atHere);

  writeFileSync(log, gga('120000', 1, '1000.0') + gga('120030', 1, '2000.0'));
  await station.replay(log);
  await shows({ source: { name: 'walk.nmea' }, last: { fix: { position: { lat: 10e7 } } } });
  await station.setSpeed(1000);
  await shows({ link: 'ended', last: { fix: { position: { lat: 20e7 } } } });
  expect(openStation({ folder }).station.status.source).toEqual(phone.receiver);
  await station.stop();
  await shows({ ...atHere, source: phone.receiver });
});

test.each([
  [0, 200, 200],
  [86_399_000, 1000, 2000],
  [0, 3_600_000, 30_000],
  [60_000, 0, 1000],
  [-1, -2, 1000],
])('from moment %d to %d, a replay waits %d ms', (from, to, pause) => {
  expect(pauseBetween({ moment: from }, { moment: to })).toBe(pause);
});
