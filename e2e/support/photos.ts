import { mkdtemp, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, type Locator } from '@playwright/test';
import { PhotoFolder } from '../../app/formats/photos/folder';
import { hashOf } from '../../app/formats/photos/identify';
import type { Call, Link } from './link';
import type { Person } from './person';

export { makePhoto } from './pictures';

/** The selected note's thumbnails. One that shows its picture holds an `img`. */
export const thumbnails = (person: Person): Locator =>
  person.panel.getByRole('region', { name: 'Photos' }).getByRole('button', { name: /^Photo \d/ });

/** Attaches the photos to the selected note through the dialog, and waits until that is saved. */
export async function attachPhoto(person: Person, ...photos: Buffer[]): Promise<void> {
  const folder = await mkdtemp(path.join(person.desktop.profile, '../camera-'));
  const files: string[] = [];
  for (const [index, photo] of photos.entries()) {
    const file = path.join(folder, `photo-${index + 1}.png`);
    await writeFile(file, photo);
    files.push(file);
  }
  const attach = person.button('Attach…');
  await expect(attach).toBeVisible();
  const before = await thumbnails(person).count();
  await person.desktop.answerOpenDialog(...files);
  await attach.click();
  await expect(thumbnails(person)).toHaveCount(before + photos.length);
  await person.saved();
}

export const photoPathOf = ({ desktop }: Person, photo: Buffer): string =>
  new PhotoFolder(path.join(desktop.profile, 'photos')).pathOf(hashOf(photo));

/** Whether the person's profile has this very file. */
export const hasPhoto = (person: Person, photo: Buffer): Promise<boolean> =>
  readFile(photoPathOf(person, photo)).then(
    (bytes) => bytes.equals(photo),
    () => false,
  );

/** Where in its photo a call begins; undefined if it moves none. */
export function photoOffsetOf({ method, url, headers }: Call): number | undefined {
  const offset =
    method === 'PUT' ? url.searchParams.get('offset') : /=(\d+)-/.exec(headers.range ?? '')?.[1];
  return url.pathname.startsWith('/photos/') && offset ? Number(offset) : undefined;
}

/**
 * Passes all until a photo is part of the way across, in either direction. From then on it drops
 * every connection, until the link is mended. Resolves with how many bytes had crossed. A launch's
 * first piece has 64 KiB, so the first photo must be larger; later pieces have up to 512 KiB.
 */
export function dropMidPhoto(link: Link): Promise<number> {
  return new Promise((resolve) => {
    link.treat((call) => {
      const offset = photoOffsetOf(call);
      if (!offset) return call.pass();
      link.treat((later) => later.drop());
      resolve(offset);
      return undefined;
    });
  });
}
