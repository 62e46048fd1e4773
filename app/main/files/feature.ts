import { join } from 'node:path';
import type { FILE_REQUESTS } from '../../shared/exchange/bridge';
import type { Feature, Host } from '../feature';
import { chooseExport, chooseImports } from './dialogs';
import { Imports } from './imports';
import { WorkerExports } from './worker-exports';
import { workerReader } from './worker-reader';

export interface Files extends Feature<typeof FILE_REQUESTS> {
  readonly imports: Imports;
}

export function startFiles({ folder, window, emit }: Host): Files {
  const reader = workerReader(join(folder, 'import.worker.cjs'));
  const imports = new Imports(reader, (job) => emit('import', job));
  const exporting = new WorkerExports(join(folder, 'export.worker.cjs'));
  return {
    imports,
    pageReady: () => imports.offerAgain(),
    forgetPage: () => exporting.abandonAll(),
    handlers: {
      'import.choose': async () => imports.add(await chooseImports(window)),
      'import.part': ({ job, index }) => imports.part(job, index),
      'import.configure': ({ job, options }) => imports.configure(job, options),
      'import.close': ({ job, keep }) => imports.close(job, keep),

      'export.begin': async ({ format }) => {
        const path = await chooseExport(window, format);
        return path === undefined ? null : exporting.begin(path, format);
      },
      'export.write': ({ job, records }) => exporting.write(job, records),
      'export.end': ({ job, keep }) => exporting.end(job, keep),
    },
  };
}
