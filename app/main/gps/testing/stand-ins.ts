import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';

/** A server on a free loopback port, in the place of a phone or of gpsd. */
export async function startStandIn(onClient: (socket: Socket) => void = () => undefined) {
  const clients: Socket[] = [];
  const server = createServer((socket) => {
    clients.push(socket.on('error', () => undefined));
    onClient(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    host: '127.0.0.1',
    port: (server.address() as AddressInfo).port,
    clients,
    close() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}

/** Node cannot make a pseudo-terminal. This ends when its input does. */
const TERMINAL = `
import os, tty
master, slave = os.openpty()
tty.setraw(slave)
os.set_blocking(master, False)
print(os.ttyname(slave), flush=True)
while data := os.read(0, 4096):
    try: os.write(master, data)
    except BlockingIOError: pass
`;

/** A pseudo-terminal, linked at `path`, that sends `next()` over and over as a receiver does. */
export async function plugInReceiver(path: string, next: () => string) {
  const child = spawn('python3', ['-c', TERMINAL], { stdio: ['pipe', 'pipe', 'inherit'] });
  const [name] = await once(child.stdout, 'data');
  symlinkSync(String(name).trim(), path);
  const timer = setInterval(() => child.stdin.write(next()), 50);
  return {
    unplug() {
      if (child.stdin.writableEnded) return;
      clearInterval(timer);
      rmSync(path, { force: true });
      child.stdin.end();
    },
  };
}
