import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Metafile } from 'esbuild';
import type { Plugin } from 'vite';
import { ROOT } from '../paths';

const LIST = '.packages.json';

/** The innermost package that holds `file`, as `node_modules/a/node_modules/@b/c`. */
export const packageOf = (file: string): string | undefined =>
  /node_modules\/(.*\/node_modules\/)?(@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/'))?.[0];

/** Collects the packages that end up in one target, for the installers' licence notices. */
export class Contents {
  private readonly files: string[] = [];

  addMetafile({ outputs }: Metafile): void {
    for (const { inputs } of Object.values(outputs))
      for (const [file, { bytesInOutput }] of Object.entries(inputs))
        if (bytesInOutput > 0) this.files.push(file);
  }

  vitePlugin(): Plugin {
    return {
      name: 'contents',
      generateBundle: (_options, bundle): void => {
        for (const output of Object.values(bundle))
          this.files.push(
            ...(output.type === 'chunk' ? output.moduleIds : output.originalFileNames),
          );
      },
    };
  }

  async write(outdir: string): Promise<void> {
    const packages = new Set(this.files.flatMap((file) => packageOf(file) ?? []));
    await writeFile(path.join(outdir, LIST), JSON.stringify([...packages].sort()));
  }
}

/** The folders of the packages in a built target. */
export async function readContents(outdir: string): Promise<string[]> {
  const packages = JSON.parse(await readFile(path.join(outdir, LIST), 'utf8')) as string[];
  return packages.map((folder) => path.join(ROOT, folder));
}
