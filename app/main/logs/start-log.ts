import { release } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import { formatTrace, traceOf } from '../../shared/admin/trace';
import { logFailure, onFailure } from '../failure';
import { Log } from './log';

/** Opens the profile's log, and has main's errors and the crashes of its processes written to it. */
export function startLog(profile: string): Log {
  const log = new Log(join(profile, 'logs'));
  const record = (error: unknown): void => log.write('main', formatTrace(traceOf(error)));
  onFailure(record);
  process.on('uncaughtExceptionMonitor', record);
  process.on('unhandledRejection', logFailure);
  app.on('render-process-gone', (_event, _page, { reason, exitCode }) =>
    log.write('page', `ended: ${reason} (${exitCode})`),
  );
  app.on('child-process-gone', (_, { type, reason, exitCode }) =>
    log.write('app', `${type} process ended: ${reason} (${exitCode})`),
  );
  app.on('quit', () => log.write('app', 'quit'));
  const system = `${process.platform} ${release()} ${process.arch}`;
  log.write(
    'app',
    `Cairn ${app.getVersion()} started on Electron ${process.versions.electron}, ${system}`,
  );
  return log;
}
