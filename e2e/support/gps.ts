import { writeFile } from 'node:fs/promises';
import { expect, type Locator } from '@playwright/test';
import { checksumOf } from '../../app/formats/nmea/frames';
import type { Person } from './person';

export interface Stop {
  /** In degrees. */
  readonly lat: number;
  readonly lon: number;
  /** How long the receiver stays there. One second, if not given. */
  readonly seconds?: number;
}

const START = Date.parse('2025-06-02T08:00:00Z');

function angle(degrees: number, width: number, [plus, minus]: readonly [string, string]): string {
  const size = Math.abs(degrees);
  const minutes = ((size % 1) * 60).toFixed(7).padStart(10, '0');
  return `${String(Math.floor(size)).padStart(width, '0')}${minutes},${degrees < 0 ? minus : plus}`;
}

/** What a receiver sends `second` seconds after 2025-06-02 08:00 UTC: a fix that is good to 2.5 m. */
export function nmeaAt({ lat, lon }: Stop, second: number): string {
  const iso = new Date(START + second * 1000).toISOString();
  const time = iso.slice(11, 22).replaceAll(':', '');
  const date = iso.slice(2, 10).split('-').reverse().join('');
  const place = `${angle(lat, 2, ['N', 'S'])},${angle(lon, 3, ['E', 'W'])}`;
  return [
    `GNRMC,${time},A,${place},2.4,40.0,${date},,,A`,
    `GNGGA,${time},${place},1,11,0.9,295.0,M,45.0,M,,`,
    `GNGST,${time},1.0,2.0,1.5,0.0,1.5,2.0,4.0`,
  ]
    .map((body) => `$${body}*${checksumOf(body).toString(16).toUpperCase().padStart(2, '0')}\r\n`)
    .join('');
}

/** Writes a log with a fix each second. The last fix is stale five seconds after it is replayed. */
export async function writeNmeaLog(file: string, stops: readonly Stop[]): Promise<void> {
  const fixes = stops.flatMap((stop) => Array<Stop>(stop.seconds ?? 1).fill(stop));
  await writeFile(file, fixes.map(nmeaAt).join(''));
}

export const gpsStatus = ({ page }: Person): Locator =>
  page.getByRole('status', { name: 'GPS status' });

/** Replays a log in the place of any other source, and waits for its first fix. */
export async function replayLog(person: Person, file: string): Promise<void> {
  const { page, desktop } = person;
  const dialog = page.getByRole('dialog', { name: 'GPS receiver' });
  const isReplaying = (await gpsStatus(person).innerText()).startsWith('Replay');
  await gpsStatus(person).getByRole('button').click();
  // So that an earlier replay's fix is not taken for this one's.
  if (isReplaying) await person.button('Stop replay').click();
  await page.getByRole('button', { name: /receiver…$/i }).click();
  await dialog.getByText('Replay a log').click();
  await desktop.answerOpenDialog(file);
  await person.button('Choose a log…').click();
  await expect(dialog.getByLabel('Connection')).toContainText(/Replay (±|≈|fix)/);
  await person.button('Done').click();
  await expect(dialog).toBeHidden();
}
