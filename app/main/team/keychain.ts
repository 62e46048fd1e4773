import { safeStorage } from 'electron';
import type { Vault } from './membership';

interface BlockingStorage {
  isEncryptionAvailable(): boolean;
  encryptString(text: string): Buffer;
  decryptString(bytes: Buffer): string;
}

/** Electron 33 has only the blocking calls, which later versions deprecate but can still read. */
const blocking = (): BlockingStorage | undefined =>
  Reflect.has(safeStorage, 'encryptStringAsync') ? undefined : safeStorage;

/** On Linux with no keyring, Chromium would encrypt with a password that everyone knows. */
async function hasBackend(): Promise<boolean> {
  const weak =
    process.platform === 'linux' &&
    ['basic_text', 'unknown'].includes(safeStorage.getSelectedStorageBackend());
  return (
    !weak &&
    (blocking()?.isEncryptionAvailable() ?? (await safeStorage.isAsyncEncryptionAvailable()))
  );
}

export const keychain: Vault = {
  async seal(token): Promise<string | undefined> {
    if (!(await hasBackend())) return undefined;
    const bytes = blocking()?.encryptString(token) ?? (await safeStorage.encryptStringAsync(token));
    return bytes.toString('base64');
  },
  async unseal(sealed): Promise<string> {
    const bytes = Buffer.from(sealed, 'base64');
    return blocking()?.decryptString(bytes) ?? (await safeStorage.decryptStringAsync(bytes)).result;
  },
};
