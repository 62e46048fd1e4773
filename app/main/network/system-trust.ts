import { execFile } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** By Chromium's error numbers. */
export const VERDICTS = { trusted: 0, wrongName: -200, outOfDate: -201, untrusted: -202 } as const;
export type Verdict = keyof typeof VERDICTS;

const PATIENCE_MS = 10_000;
/** Level 2 refuses SHA-1 and RSA keys under 2,048 bits. An anchor need not be a root, as in Chromium. */
const VERIFY = ['verify', '-purpose', 'sslserver', '-auth_level', '2', '-partial_chain'];
/** OpenSSL's numbers for “not yet valid” and “expired”. */
const OUT_OF_DATE = /^error (9|10) at/m;

/** As strict as Chromium: only alternative names count, and a wildcard is a whole label. */
function isFor(leaf: X509Certificate, hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.$/g, '');
  const match = isIP(host)
    ? leaf.checkIP(host)
    : leaf.checkHost(host, { subject: 'never', partialWildcards: false });
  return match !== undefined;
}

/** The file's first certificate is the one verified, and the others may link it to an authority. */
const verifyFile = (file: string): Promise<Verdict> =>
  new Promise((resolve, reject) => {
    const args = [...VERIFY, '-untrusted', file, file];
    execFile('openssl', args, { timeout: PATIENCE_MS }, (error, stdout, stderr) => {
      if (!error) resolve('trusted');
      else if (typeof error.code !== 'number')
        reject(Object.assign(new Error('openssl did not run'), { code: error.code }));
      else resolve(OUT_OF_DATE.test(stdout + stderr) ? 'outOfDate' : 'untrusted');
    });
  });

/**
 * Judges a server's chain, in PEM and leaf first, by the system's trust store. Node cannot validate
 * a path outside a handshake, and the system's own OpenSSL also knows where that store is.
 */
export async function verifyBySystem(chain: readonly string[], hostname: string): Promise<Verdict> {
  const folder = await mkdtemp(join(tmpdir(), 'cairn-chain-'));
  try {
    const file = join(folder, 'chain.pem');
    await writeFile(file, chain.join('\n'));
    const verdict = await verifyFile(file);
    if (verdict !== 'trusted') return verdict;
    return isFor(new X509Certificate(chain[0] ?? ''), hostname) ? 'trusted' : 'wrongName';
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
