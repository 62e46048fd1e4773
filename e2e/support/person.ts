import { readFile } from 'node:fs/promises';
import { expect, type Locator, type Page } from '@playwright/test';
import type { Desktop } from './desktop';

/** A desktop as the person at it sees it: by role and label. */
export class Person {
  constructor(readonly desktop: Desktop) {}

  get page(): Page {
    return this.desktop.page;
  }

  get panel(): Locator {
    return this.page.getByRole('region', { name: 'Note', exact: true });
  }

  get rows(): Locator {
    return this.page.getByRole('listbox', { name: 'Notes' }).getByRole('option');
  }

  get search(): Locator {
    return this.page.getByLabel('Search notes');
  }

  get description(): Locator {
    return this.panel.getByLabel('Description', { exact: true });
  }

  status(name: 'Sync status' | 'Save state' | 'Count' | 'Note status' | 'Messages'): Locator {
    return this.page.getByRole('status', { name, exact: true });
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  tag(key: string): Locator {
    return this.panel.getByLabel(`Value of ${key}`, { exact: true });
  }

  async saved(): Promise<void> {
    await expect(this.status('Save state')).toHaveText('Saved');
  }

  async upToDate(words: string | RegExp = 'Up to date'): Promise<void> {
    await expect(this.status('Sync status')).toHaveText(words, { timeout: 45_000 });
  }

  /** Accepts the import that is being offered. */
  async acceptImport(): Promise<void> {
    await this.page
      .getByRole('dialog')
      .getByRole('button', { name: 'Import', exact: true })
      .click();
    await expect(this.status('Messages')).toContainText('Imported', { timeout: 45_000 });
  }

  async import(file: string): Promise<void> {
    await expect(this.search).toBeVisible();
    await this.desktop.answerOpenDialog(file);
    await this.button('Import…').click();
    await this.acceptImport();
  }

  /** Exports all notes and returns the file's text. */
  async export(file: string, format: string): Promise<string> {
    await this.desktop.answerSaveDialog(file);
    await this.button('Export…').click();
    const dialog = this.page.getByRole('dialog');
    await dialog.getByText(format, { exact: true }).click();
    await dialog.getByRole('button', { name: 'Export…' }).click();
    await expect(dialog).toBeHidden();
    return readFile(file, 'utf8');
  }

  async join(invite: string, confirm = 'Join'): Promise<void> {
    await expect(this.search).toBeVisible();
    await this.desktop.setClipboard(invite);
    await this.desktop.clickMenu('team');
    await this.button('Paste invite').click();
    await this.button(confirm).click();
    await expect(this.page.getByRole('dialog')).toBeHidden();
  }

  /** Finds the one note that holds these words, and selects it. */
  async open(words: string): Promise<void> {
    await this.search.fill(words);
    await expect(this.rows).toHaveCount(1);
    await this.rows.click();
    await expect(this.rows).toHaveAttribute('aria-selected', 'true');
  }

  async setTag(key: string, value: string): Promise<void> {
    await this.panel.getByLabel('New tag key').fill(key);
    await this.panel.getByLabel('New tag value').fill(value);
    await this.page.keyboard.press('Enter');
    await expect(this.tag(key)).toHaveValue(value);
    await this.saved();
  }
}
