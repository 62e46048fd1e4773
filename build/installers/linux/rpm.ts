import path from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import type { Release } from '../release';
import { run } from '../tools';
import { descriptionOf, HOME, NAME, packageVersion, put, writeSystemTree } from './layout';

const ARCHITECTURE = process.arch === 'x64' ? 'x86_64' : 'aarch64';

// Electron's own libraries are neither offered to the system nor asked of it, and nothing is
// stripped. The distributions' file triggers refresh the menu, icon and file type caches.
const spec = (release: Release, files: string): string => `%global debug_package %{nil}
%global __os_install_post %{nil}
%global _build_id_links none
%global __requires_exclude ^lib(ffmpeg|EGL|GLESv2|vulkan|vk_swiftshader)[.]so
%global _binary_payload ${release.compress ? 'w9.zstdio' : 'w0.gzdio'}

Name: ${NAME}
Version: ${packageVersion(release.version)}
Release: 1
Summary: ${release.config.linux?.synopsis ?? ''}
License: ${manifest.license}
Packager: ${release.config.linux?.maintainer ?? ''}
AutoProv: no
Requires: ${release.config.rpm?.depends?.join(', ') ?? ''}

%description
${descriptionOf(release).join('\n')}

%install
cp -al "%{_topdir}/root/." "%{buildroot}"

%files
%defattr(-,root,root,755)
${HOME}
%dir /usr/share/doc/${NAME}
${files}`;

export async function makeRpm(release: Release, app: string, scratch: string): Promise<string> {
  const root = path.join(scratch, 'root');
  await writeSystemTree(release, app, root);
  // The folders under /usr belong to other packages.
  const files = await run('find', `${root}/usr`, '-not', '-type', 'd', '-printf', '/usr/%P\\n');
  const specFile = path.join(scratch, `${NAME}.spec`);
  await put(specFile, spec(release, files));
  const name = `${NAME}-${release.version}.${ARCHITECTURE}.rpm`;
  const macros = {
    _topdir: scratch,
    _rpmdir: scratch,
    _dbpath: `${scratch}/db`,
    _rpmfilename: name,
  };
  const defines = Object.entries(macros).flatMap((macro) => ['--define', macro.join(' ')]);
  await run('rpmbuild', '-bb', '--quiet', '--target', ARCHITECTURE, ...defines, specFile);
  return path.join(scratch, name);
}
