import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export interface Issued {
  /** The certificate alone. Its key is beside it, with `.key` added. */
  readonly file: string;
  readonly key: string;
  /** In PEM, this one first. */
  readonly chain: readonly string[];
}

interface Order {
  /** Without one, it signs itself. */
  readonly by?: Issued;
  /** Lines of OpenSSL's configuration. */
  readonly extensions?: readonly string[];
  /** With 0 it has expired. */
  readonly days?: number;
  readonly digest?: string;
}

export const AUTHORITY = ['basicConstraints=critical,CA:TRUE', 'keyUsage=keyCertSign'];
export const LOOPBACK_SERVER = ['subjectAltName=IP:127.0.0.1,DNS:localhost'];

export function issue(folder: string, name: string, order: Order = {}): Issued {
  const { by, extensions = LOOPBACK_SERVER, days = 2, digest = 'sha256' } = order;
  const file = path.join(folder, `${name}.pem`);
  const openssl = (words: string, input?: Buffer, ...more: string[]): Buffer =>
    execFileSync('openssl', [...words.split(' '), ...more], { cwd: folder, input, stdio: 'pipe' });
  writeFileSync(`${file}.cnf`, extensions.join('\n'));
  const request = openssl(
    `req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.pem.key -subj /CN=${name}`,
  );
  openssl(
    `x509 -req -days ${days} -${digest} -extfile ${name}.pem.cnf -out ${name}.pem`,
    request,
    ...(by
      ? ['-CA', by.file, '-CAkey', `${by.file}.key`, '-CAcreateserial']
      : ['-signkey', `${file}.key`]),
  );
  const key = readFileSync(`${file}.key`, 'utf8');
  return { file, key, chain: [readFileSync(file, 'utf8'), ...(by?.chain ?? [])] };
}

/** The variables that give OpenSSL a trust store of this one authority, in place of the machine's. */
export const trusting = ({ file }: Issued): Record<string, string> => ({
  SSL_CERT_FILE: file,
  SSL_CERT_DIR: `${file}.none`,
});
