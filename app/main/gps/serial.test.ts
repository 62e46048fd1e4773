import { expect, onTestFinished, test, vi } from 'vitest';
import { listPorts, readSerial } from './serial';

// On macOS the driver lists each port by its `kIODialinDeviceKey`.
vi.mock('@serialport/bindings-cpp', () => ({
  autoDetect: () => ({
    list: async () => [
      { path: '/dev/tty.usbmodem1101', manufacturer: 'u-blox' },
      { path: '/dev/tty.GLO2' },
    ],
  }),
}));

function onMacOS() {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  onTestFinished(() => platform.mockRestore());
}

test('on macOS, ports are offered by the names that need no carrier signal', async () => {
  onMacOS();
  expect(await listPorts()).toEqual([
    { path: '/dev/cu.GLO2', name: '/dev/cu.GLO2' },
    { path: '/dev/cu.usbmodem1101', name: '/dev/cu.usbmodem1101 (u-blox)' },
  ]);
});

test('a port that was saved or typed by its other name is opened by that one too', async () => {
  onMacOS();
  const reading = readSerial('/dev/tty.unplugged', 9600, new AbortController().signal);
  await expect(reading.next()).rejects.toThrow('There is no port /dev/cu.unplugged.');
});
