import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { expect } from '@playwright/test';
import { PhotoFolder } from '../../app/formats/photos/folder';
import { hashOf } from '../../app/formats/photos/identify';
import type { CommandId } from '../../app/shared/desktop/commands';
import type { Person } from '../support/person';
import { thumbnails } from '../support/photos';
import type { Contents, ExpectedNote } from './release';

type Expected = Contents['desktop'];

/** Searches for the description up to its first sign, which might mean something in a query. */
export async function openNote(person: Person, description: string): Promise<void> {
  await person.open(description.replace(/[^\p{L} ].*/u, ''));
  await expect(person.description).toHaveValue(description);
}

async function expectNote(person: Person, note: ExpectedNote): Promise<void> {
  await openNote(person, note.description);
  for (const [key, value] of Object.entries(note.tags))
    await expect(person.tag(key)).toHaveValue(value);
  const thread = person.panel.getByRole('region', { name: 'Comments' }).getByRole('listitem');
  await expect(thread).toContainText(note.comments);
  if (note.photos.length === 0) return;
  await expect(thumbnails(person).locator('img')).toHaveCount(note.photos.length);
  const photos = new PhotoFolder(path.join(person.desktop.profile, 'photos'));
  for (const hash of note.photos) expect(hashOf(await readFile(photos.pathOf(hash)))).toBe(hash);
}

async function inDialog(
  person: Person,
  command: CommandId,
  check: () => Promise<void>,
): Promise<void> {
  await person.desktop.clickMenu(command);
  await check();
  await person.button('Close dialog').click();
  await expect(person.page.getByRole('dialog')).toBeHidden();
}

/** With no server in reach, the desktop shows all that a backup covers. */
export async function expectWork(person: Person, expected: Expected): Promise<void> {
  const { page, panel } = person;
  const { notes, unsent, refused, conflict, draft, search, template } = expected;
  await expect(person.status('Sync status')).toContainText(`Offline · ${unsent} waiting`);
  await person.search.fill('');
  await expect(person.rows).toHaveCount(notes.length);
  for (const note of notes) await expectNote(person, note);

  await openNote(person, conflict.note);
  const card = panel.getByRole('region', { name: `Conflict in tag ${conflict.tag}` });
  for (const value of conflict.values) await expect(card).toContainText(value);
  if (draft.note !== conflict.note) await openNote(person, draft.note);
  await expect(panel.getByLabel('New comment')).toHaveValue(draft.comment);

  await inDialog(person, 'waiting', () =>
    expect(page.getByRole('listitem', { name: refused.label })).toContainText(refused.reason),
  );
  await inDialog(person, 'savedSearches', () =>
    expect(person.button(`${search.name} ${search.query}`)).toBeVisible(),
  );
  if (template)
    await inDialog(person, 'templates', () =>
      expect(person.button(`Edit ${template}`)).toBeVisible(),
    );
}

/** What belongs to the computer, and so is in the profile but not in a backup. */
export async function expectSettings(person: Person, { map, gps }: Expected): Promise<void> {
  const { page } = person;
  if (map)
    await inDialog(person, 'maps', () => expect(person.button(`Go to ${map}`)).toBeVisible());
  if (gps)
    await inDialog(person, 'gps', async () => {
      await expect(page.getByLabel('Port', { exact: true })).toHaveValue(gps.port);
      await expect(page.getByLabel('Baud rate')).toHaveValue(gps.baudRate);
    });
}

export async function expectHistory(person: Person, note: ExpectedNote): Promise<void> {
  await openNote(person, note.description);
  await person.page.keyboard.press('h');
  const versions = person.panel.getByRole('list', { name: 'Versions' }).getByRole('listitem');
  await expect(versions).toHaveCount(note.versions);
  await person.page.keyboard.press('e');
}
