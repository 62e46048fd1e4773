import { expect, type Locator } from '@playwright/test';
import { Person } from './person';

interface Browsing {
  opened?: string[];
}

/** A person who works with a public notes site. */
export class Mapper extends Person {
  get dialog(): Locator {
    return this.page.getByRole('dialog');
  }

  activity(name: 'Download' | 'Publishing' | 'Notes to review' | 'Sign-in'): Locator {
    return this.dialog.getByRole('status', { name, exact: true });
  }

  /** An item of the review list, by its note's headline. */
  item(note: string, name: string): Locator {
    return this.dialog
      .getByRole('region', { name: note, exact: true })
      .getByRole('listitem', { name, exact: true });
  }

  /** Comes before all else, so that nothing reaches the real site or a real browser. */
  async useSite(url: string, clientId: string): Promise<void> {
    await this.desktop.app.evaluate(({ shell }) => {
      const opened: string[] = ((globalThis as Browsing).opened = []);
      shell.openExternal = (address): Promise<void> => Promise.resolve(void opened.push(address));
    });
    await this.desktop.clickMenu('osmAccount');
    await this.dialog.getByLabel('Server address').fill(url);
    await this.dialog.getByLabel('Client id').fill(clientId);
    await this.button('Save').click();
    await expect(this.dialog).toBeHidden();
  }

  /** The next address that the app asks the system's browser to open. */
  async nextInBrowser(): Promise<string> {
    let address = '';
    const take = async (): Promise<string> =>
      (address = await this.desktop.app.evaluate(
        () => (globalThis as Browsing).opened?.shift() ?? '',
      ));
    await expect.poll(take).toMatch(/^http:\/\/127\.0\.0\.1:/);
    return address;
  }

  async signIn(): Promise<void> {
    await this.desktop.clickMenu('osmAccount');
    await this.button('Sign in with the browser').click();
    await fetch(await this.nextInBrowser());
    await expect(this.activity('Sign-in')).toContainText('Signed in');
    await this.closeDialog();
  }

  async fillDownload(box: string, name: string): Promise<void> {
    await this.dialog.getByText('Between coordinates').click();
    await this.dialog.getByLabel('West, south, east, north').fill(box);
    await this.dialog.getByLabel('Save for refreshing as').fill(name);
    await this.button('Download').click();
  }

  async closeDialog(): Promise<void> {
    await this.button('Close dialog').click();
    await expect(this.dialog).toBeHidden();
  }

  async say(text: string, button = 'Comment'): Promise<void> {
    await this.panel.getByLabel('New comment').fill(text);
    await this.button(button).click();
  }

  async newNote(coordinates: string, description: string): Promise<void> {
    await this.desktop.clickMenu('newNoteAt');
    await this.dialog.getByRole('textbox').fill(coordinates);
    await this.page.keyboard.press('Enter');
    await expect(this.description).toBeFocused();
    await this.description.fill(description);
    await this.description.blur();
    await this.saved();
  }

  async expectFound(query: string, count: number): Promise<void> {
    await this.search.fill(query);
    await this.search.blur();
    await expect(this.status('Count')).toHaveText(new RegExp(`^${count} notes? `));
  }
}
