import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../shared/notes/text';
import { Flow } from '../flow';
import type { Calls, Outcome, Reply, Request, Setup } from '../protocol';
import type { Dataset } from '../types';
import { Files } from './files';
import { Library, Refusal } from './library';
import { Printer } from './printer';
import { Systems } from './systems';
import { inspect, translate } from './vectors';

const STDOUT = '/vsistdout/';
const PROJ_DATABASE: Dataset = { name: '/usr/share/proj/proj.db', driver: 'SQLite' };
/** Without it SQLite wants shared memory, fails, and leaves out the edits in a `-wal` file. */
const WITH_LOG = { PRELUDE_STATEMENTS: 'PRAGMA locking_mode=EXCLUSIVE' };

const send = (reply: Reply): void => parentPort?.postMessage(reply);

function serve(gdal: Library): void {
  const setup = workerData as Setup;
  const flow = new Flow(setup.flow);
  const files = new Files(gdal.runtime, flow, setup.maxBytes);
  const printer = new Printer(gdal.runtime, flow, (lines) => send({ lines }));
  const systems = new Systems(gdal);
  const located = (dataset: Dataset): Dataset => ({
    ...dataset,
    name: files.pathOf(dataset.name),
    openOptions: {
      ...(dataset.driver === 'GPKG' && files.wasGiven(dataset.name) && WITH_LOG),
      ...dataset.openOptions,
    },
  });
  const calls: Calls = {
    link: (name, path) => files.link(name, path),
    append: (name, bytes) => files.append(name, bytes),
    inspect: (dataset) => inspect(gdal, located(dataset)),
    translate: (dataset, flags, output) =>
      translate(gdal, located(dataset), flags, output ? files.pathOf(output) : STDOUT),
    outputs: () => files.outputs(),
    describe: (definition) => systems.describe(definition),
    toDegrees: (definition, xs, ys) => systems.toDegrees(definition, xs, ys),
    query: (sql) => translate(gdal, PROJ_DATABASE, ['-f', 'GeoJSON', '-sql', sql], STDOUT),
  };

  function perform({ name, args }: Request): Outcome {
    try {
      const result = (calls[name] as (...args: readonly unknown[]) => unknown)(...args);
      if (files.isFull) throw new Refusal();
      return { result };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { failure: files.tidy(error.message), isTooLarge: files.isFull };
    }
  }

  parentPort?.on('message', (request: Request) => {
    gdal.reset();
    const outcome = perform(request);
    printer.flush();
    send({ ...outcome, warnings: [...gdal.warnings].map((warning) => files.tidy(warning)) });
  });
}

Library.load().then(serve, (error: unknown) => {
  const [cause] = messageOf(error).split('\n');
  // In Electron, a rejection would not end the worker.
  setImmediate(() => {
    throw new Error(
      `Cairn’s copy of GDAL cannot be started (${cause ?? ''}). Install Cairn again.`,
    );
  });
});
