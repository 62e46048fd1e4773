import { randomBytes } from 'node:crypto';

/** The clock and the dice, which a simulation replaces. */
export interface Environment {
  now(): number;
  randomHex(bytes: number): string;
}

export const systemEnvironment: Environment = {
  now: () => Date.now(),
  randomHex: (bytes) => randomBytes(bytes).toString('hex'),
};
