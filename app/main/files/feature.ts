import { join } from 'node:path';
import type { FILE_REQUESTS } from '../../shared/exchange/bridge';
import type { Feature, Host } from '../feature';
import { chooseExport, chooseImports, chooseTracks } from './dialogs';
import { Imports } from './imports';
import { WorkerExports } from './worker-exports';
import { workerReader } from './worker-reader';

export interface Files extends Feature<typeof FILE_REQUESTS> {
  readonly imports: Imports;
}

/** `downloadPhoto` brings a photo from the team's server into the profile, if it can. */
export function startFiles(
  { folder, window, profile, emit }: Host,
  downloadPhoto: (hash: string) => Promise<unknown> = () => Promise.resolve(),
): Files {
  const reader = workerReader(join(folder, 'import.worker.cjs'), profile.photos.path);
  const imports = new Imports(reader, (job) => emit('import', job));
  const exporting = new WorkerExports(
    join(folder, 'export.worker.cjs'),
    profile.photos.path,
    downloadPhoto,
  );
  return {
    imports,
    pageReady: () => imports.offerAgain(),
    forgetPage: () => exporting.abandonAll(),
    handlers: {
      'import.choose': async () => imports.add(await chooseImports(window)),
      'import.part': ({ job, index }) => imports.part(job, index),
      'import.configure': ({ job, options }) => imports.configure(job, options),
      'import.chooseTrack': async ({ job }) => {
        const paths = await chooseTracks(window);
        if (paths.length > 0) imports.setTracks(job, paths);
        return paths.length > 0;
      },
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
