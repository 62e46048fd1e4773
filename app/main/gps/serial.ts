import { readdir, stat } from 'node:fs/promises';
import { isatty } from 'node:tty';
import type { SerialPort } from '../../shared/gps/bridge';
import { messageOf } from '../../shared/notes/text';
import { logFailure, PlainError } from '../failure';

const READ_BYTES = 4096;

// The package's own types for these are hidden from TypeScript by its `exports`.
interface Driver {
  list(): Promise<Found[]>;
  open(options: { path: string; baudRate: number }): Promise<OpenPort>;
}

interface Found {
  readonly path: string;
  readonly pnpId?: string;
  readonly manufacturer?: string;
}

interface OpenPort {
  readonly fd: number | null;
  read(into: Buffer, at: number, length: number): Promise<{ buffer: Buffer; bytesRead: number }>;
  close(): Promise<void>;
}

/** The native module is loaded here, on first use. */
async function loadDriver(): Promise<Driver> {
  try {
    return (await import('@serialport/bindings-cpp')).autoDetect() as Driver;
  } catch (error) {
    logFailure(error);
    throw new PlainError(
      'Cairn’s serial driver does not load on this computer. Reinstall Cairn, or use gpsd or TCP.',
    );
  }
}

/**
 * macOS has two names for each port. The driver lists the one for incoming calls, which waits for a
 * carrier signal that receivers do not give.
 */
const outgoing = (path: string): string =>
  process.platform === 'darwin' ? path.replace(/^\/dev\/tty\./, '/dev/cu.') : path;

/** USB and Bluetooth receivers come before the mainboard's ports, of which Linux lists dozens. */
export async function listPorts(): Promise<SerialPort[]> {
  const listed = await (await loadDriver()).list().catch(() => []);
  const isLinux = process.platform === 'linux';
  // The driver asks udev, which not every Linux has.
  const found = listed.length === 0 && isLinux ? await scanDevices() : listed;
  const isBuiltIn = ({ path }: Found): number => Number(/ttyS\d+$/.test(path));
  return found
    .map((port) => ({ ...port, path: outgoing(port.path) }))
    .sort(
      (a, b) =>
        isBuiltIn(a) - isBuiltIn(b) || a.path.localeCompare(b.path, 'en', { numeric: true }),
    )
    .map(({ path, pnpId, manufacturer }) => ({
      // Unlike ttyUSB0, this name stays the same when the receiver is plugged in again.
      path: isLinux && pnpId ? `/dev/serial/by-id/${pnpId}` : path,
      name: manufacturer ? `${path} (${manufacturer})` : path,
    }));
}

async function scanDevices(): Promise<Found[]> {
  const names = (await readdir('/dev')).filter((name) => /^(tty(USB|ACM|AMA)|rfcomm)\d/.test(name));
  return names.map((name) => ({ path: `/dev/${name}` }));
}

const notSerial = (path: string): PlainError =>
  new PlainError(`${path} is not a serial port. Choose one from the list.`);

/** The driver gives no codes, only the system's words. */
export function describeSerialError(words: string, path: string, platform: string): string {
  if (/No such|not found|ENOENT|not configured/i.test(words))
    return `There is no port ${path}. Plug the receiver in, or choose another port.`;
  // Windows denies access to a port that is in use.
  if (/busy|Cannot lock|Access denied/i.test(words))
    return `Another program is using ${path}. Close it${platform === 'linux' ? ', or if it is gpsd, connect to gpsd instead' : ''}.`;
  if (/Permission denied|not permitted/i.test(words))
    return platform === 'linux'
      ? `You may not use ${path}. Run “sudo usermod -aG dialout $USER” (the group is uucp on Arch), then log out and in.`
      : `You may not use ${path}. Ask your admin for access to it.`;
  if (/baud rate/i.test(words)) return `${path} cannot run at that baud rate. Choose another.`;
  return `${path} could not be opened. Unplug the receiver and plug it in again. (${words})`;
}

async function openPort(path: string, baudRate: number): Promise<OpenPort> {
  const driver = await loadDriver();
  const refuse = (error: unknown): never => {
    throw new PlainError(describeSerialError(messageOf(error), path, process.platform));
  };
  const isUnix = process.platform !== 'win32';
  if (isUnix && !(await stat(path).catch(refuse)).isCharacterDevice()) throw notSerial(path);
  const port = await driver.open({ path, baudRate }).catch(refuse);
  if (!isUnix || isatty(port.fd ?? -1)) return port;
  await port.close();
  throw notSerial(path);
}

/** Nothing is ever written to the receiver. The port is free again by the time this ends. */
export async function* readSerial(
  path: string,
  baudRate: number,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  const port = await openPort(outgoing(path), baudRate);
  let closing: Promise<void> | undefined;
  const close = (): void => void (closing ??= port.close().catch(() => undefined));
  signal.addEventListener('abort', close);
  try {
    while (!signal.aborted) {
      const { buffer, bytesRead } = await port.read(Buffer.allocUnsafe(READ_BYTES), 0, READ_BYTES);
      yield buffer.subarray(0, bytesRead);
    }
  } catch {
    throw new PlainError(`The receiver on ${path} was unplugged or switched off.`);
  } finally {
    signal.removeEventListener('abort', close);
    close();
    await closing;
  }
}
