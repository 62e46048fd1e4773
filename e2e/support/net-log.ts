import { readFile } from 'node:fs/promises';

/** Makes Chromium list every request of every session, main's and the page's alike. */
export const netLogSwitch = (file: string): string => `--log-net-log=${file}`;

/** The origins that the app asked for anything, other than its own. The app must have quit. */
export async function originsAsked(file: string): Promise<string[]> {
  const { events } = JSON.parse(await readFile(file, 'utf8')) as {
    events: { params?: { url?: string } }[];
  };
  const urls = events.flatMap(({ params }) => params?.url ?? []);
  return [
    ...new Set(urls.filter((url) => /^(http|ws)s?:/.test(url)).map((url) => new URL(url).origin)),
  ];
}
