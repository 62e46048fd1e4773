import { app, type Certificate } from 'electron';
import { logFailure } from '../failure';
import { VERDICTS, verifyBySystem } from './system-trust';

const AS_CHROMIUM_FOUND = -3;
const MAX_CHAIN_LENGTH = 10;

function chainOf(leaf: Certificate): string[] {
  const chain: string[] = [];
  let link = leaf as Certificate | undefined;
  for (; link && chain.length < MAX_CHAIN_LENGTH; link = link.issuerCert) chain.push(link.data);
  return chain;
}

/**
 * On Linux, Chromium ignores the authorities that admins add to the system's store. So a chain whose
 * authority it does not trust, and only such a one, is judged again. Must run before the app is ready.
 */
export function trustSystemCertificates(): void {
  if (process.platform !== 'linux') return;
  app.on('session-created', (created) =>
    created.setCertificateVerifyProc(({ errorCode, certificate, hostname }, answer) => {
      if (errorCode !== VERDICTS.untrusted) return answer(AS_CHROMIUM_FOUND);
      verifyBySystem(chainOf(certificate), hostname).then(
        (verdict) => answer(VERDICTS[verdict]),
        (error: unknown) => {
          logFailure(error);
          answer(AS_CHROMIUM_FOUND);
        },
      );
    }),
  );
}
