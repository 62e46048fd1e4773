import { join } from 'node:path';
import { searchSystems } from '../../formats/records/systems/search';
import type { FILE_REQUESTS } from '../../shared/exchange/bridge';
import type { SYSTEM_REQUESTS } from '../../shared/exchange/systems';
import type { Feature, Host } from '../feature';
import { chooseExport, chooseImports, chooseTracks } from './dialogs';
import { Imports } from './imports';
import { PhotoDownloads } from './photo-downloads';
import { WorkerExports } from './worker-exports';
import { workerReader } from './worker-reader';

export interface Files extends Feature<typeof FILE_REQUESTS & typeof SYSTEM_REQUESTS> {
  readonly imports: Imports;
}

export function startFiles({ folder, dialogs, profile, membership, emit }: Host): Files {
  const downloads = new PhotoDownloads(profile.photos.copies, membership.fetch);
  const reader = workerReader(join(folder, 'import.worker.cjs'), profile.photos.path);
  const imports = new Imports(reader, (job) => emit('import', job));
  const exporting = new WorkerExports(
    join(folder, 'export.worker.cjs'),
    [profile.photos.path, profile.photos.copies.path],
    (hash) => downloads.download(hash),
  );
  return {
    imports,
    pageReady: () => imports.offerAgain(),
    forgetPage: () => exporting.abandonAll(),
    handlers: {
      'import.choose': async () => imports.add(await chooseImports(dialogs)),
      'import.part': ({ job, index }) => imports.part(job, index),
      'import.configure': ({ job, options }) => imports.configure(job, options),
      'import.track': async ({ job, wish }) => {
        const paths = wish === 'choose' ? await chooseTracks(dialogs) : [];
        if (wish === 'choose' && paths.length === 0) return false;
        imports.setTracks(job, paths);
        return true;
      },
      'import.findSystems': ({ text }) => searchSystems(text, 6),
      'import.close': ({ job, keep }) => imports.close(job, keep),

      'export.begin': async ({ format }) => {
        const path = await chooseExport(dialogs, format);
        downloads.beginExport();
        return path === undefined ? null : exporting.begin(path, format);
      },
      'export.write': ({ job, records }) => exporting.write(job, records),
      'export.end': ({ job, keep }) => exporting.end(job, keep),
    },
  };
}
