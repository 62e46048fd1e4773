import { afterEach, expect, it, vi } from 'vitest';
import { AUTHORITY, issue, LOOPBACK_SERVER, trusting } from '../../../e2e/support/certificates';
import { scratchFolder } from '../testing/folder';
import { verifyBySystem } from './system-trust';

afterEach(() => vi.unstubAllEnvs());

it.runIf(process.platform === 'linux')(
  'trusts a private authority’s sound chains, and no others',
  async () => {
    const folder = scratchFolder();
    const authority = (name, by, ...more) =>
      issue(folder, name, { by, extensions: [...AUTHORITY, ...more] });
    const root = authority('root');
    for (const [name, value] of Object.entries(trusting(root))) vi.stubEnv(name, value);
    const verdict = (order, host = 'localhost') =>
      verifyBySystem(issue(folder, 'localhost', { by: root, ...order }).chain, host);
    const good = issue(folder, 'good', { by: authority('middle', root) });
    const wild = { extensions: ['subjectAltName=DNS:*.a.test'] };
    const bounded = authority('bounded', root, 'nameConstraints=critical,permitted;DNS:a.test');

    expect(await verifyBySystem(good.chain.slice(0, 2), 'localhost')).toBe('trusted');
    expect(await verifyBySystem(good.chain, '127.0.0.1')).toBe('trusted');
    expect(await verdict({ ...wild, by: bounded }, 'b.a.test')).toBe('trusted');

    expect(await verifyBySystem(good.chain, '127.0.0.2')).toBe('wrongName');
    expect(await verdict(wild, 'c.b.a.test')).toBe('wrongName');
    expect(await verdict({ extensions: ['keyUsage=digitalSignature'] }), 'only a common name').toBe(
      'wrongName',
    );
    expect(await verdict({ days: 0 })).toBe('outOfDate');

    expect(await verifyBySystem(good.chain.slice(0, 1), 'localhost'), 'a gap').toBe('untrusted');
    expect(await verdict({ by: undefined }), 'self-signed').toBe('untrusted');
    expect(await verdict({ by: good }), 'issued by a server').toBe('untrusted');
    expect(await verdict({ by: bounded }), 'outside its names').toBe('untrusted');
    expect(await verdict({ digest: 'sha1' })).toBe('untrusted');
    expect(await verdict({ extensions: [...LOOPBACK_SERVER, 'extendedKeyUsage=clientAuth'] })).toBe(
      'untrusted',
    );
    const namesake = issue(scratchFolder(), 'root', { extensions: AUTHORITY });
    expect(await verdict({ by: namesake })).toBe('untrusted');
    const stranger = issue(folder, 'stranger', { by: namesake });
    expect(await verifyBySystem([stranger.chain[0], ...good.chain], 'localhost')).toBe('untrusted');
  },
);
