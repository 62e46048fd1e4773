import { InvalidArgumentError, Option } from 'commander';
import { normaliseServerUrl } from '../shared/sync/invite';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8640;

export function parseNonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It cannot be empty.');
  return text;
}

export const dataOption = (): Option =>
  new Option('--data <dir>', 'the folder that holds the server’s database; made if missing')
    .argParser(parseNonEmpty)
    .makeOptionMandatory();

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

export function parseUrl(text: string): string {
  const url = normaliseServerUrl(text);
  if (url) return url;
  throw new InvalidArgumentError(
    'Give an http or https address, such as https://notes.example.org.',
  );
}
