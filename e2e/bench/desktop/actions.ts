import path from 'node:path';
import { formatCount } from '../../../app/shared/notes/text';
import { Person } from '../../support/person';
import type { Desktop } from '../../support/desktop';
import {
  profiled,
  rest,
  see,
  sinceLaunch,
  status,
  watch,
  type Sight,
  type Span,
} from './stopwatch';

const ROW = '[role=listbox][aria-label=Notes] [role=option]';
const SAVED: Sight = { [status('Save state')]: '^Saved$' };
export const UP_TO_DATE: Sight = { [status('Sync status')]: '^Up to date$' };

export const listOf = (count: number): Sight => ({
  [status('Count')]: `^${formatCount(count)} notes`,
  ...(count > 0 && { [ROW]: '.' }),
});

export const lengthOf = ({ acted, painted }: Span): number => painted - acted;

/** A person whose actions are timed. */
export class TimedPerson extends Person {
  constructor(
    desktop: Desktop,
    private readonly profiles: string | undefined,
  ) {
    super(desktop);
  }

  /** Both waits: for the file to be read and previewed, and for the notes to be saved. */
  async timeImport(file: string, count: number): Promise<number> {
    const choose = this.page.getByRole('button', { name: 'Import a file' });
    await choose.waitFor();
    await this.desktop.answerOpenDialog(file);
    await rest(this.page);
    const reading = await this.time('read', { '[role=dialog] button:enabled': '^Import$' }, () =>
      choose.click(),
    );
    const imported = { ...listOf(count), ...SAVED, [status('Messages')]: 'Imported' };
    const saving = await this.time('import', imported, () => this.page.keyboard.press('Enter'));
    return saving.painted - reading.acted;
  }

  async timeLaunch(count: number): Promise<number> {
    await this.desktop.quit();
    await this.desktop.launch();
    return sinceLaunch(this.desktop, listOf(count));
  }

  async timeJoining(invite: string, count: number): Promise<Span> {
    await this.search.waitFor();
    await this.desktop.setClipboard(invite);
    await this.desktop.clickMenu('team');
    await this.button('Paste invite').click();
    await this.button('Join').waitFor();
    await rest(this.page);
    return this.time('sync', { ...listOf(count), ...UP_TO_DATE }, () =>
      this.button('Join').click(),
    );
  }

  /** The letter must change the number of matches. */
  async timeKeystroke(letter: string): Promise<number> {
    await this.search.focus();
    await rest(this.page);
    const before = await this.status('Count').innerText();
    const sight = { [status('Count')]: `^(?!${before}$)\\d` };
    return lengthOf(await this.time('search', sight, () => this.page.keyboard.press(letter)));
  }

  async longestTaskScrolling(): Promise<number> {
    await this.rows.first().hover();
    await rest(this.page);
    const list = this.page.getByRole('listbox', { name: 'Notes' });
    const { longestTask } = await this.time('scroll', listOf(0), async () => {
      for (let turn = 0; turn < 120; turn++) await this.page.mouse.wheel(0, turn < 60 ? 120 : 4000);
      if ((await list.evaluate(({ scrollTop }) => scrollTop)) === 0)
        throw new Error('The list did not scroll.');
      await this.search.fill('no=such');
    });
    return longestTask;
  }

  async find(query: string, count: number): Promise<void> {
    await this.search.fill(query);
    await see(this.page, listOf(count));
  }

  async selectAll(query: string, count: number): Promise<void> {
    await this.find(query, count);
    await this.search.press('Enter');
    await this.rows.and(this.page.locator('[aria-selected=true]')).first().waitFor();
    await this.page.keyboard.press('ControlOrMeta+A');
    await this.panel.getByText(`${formatCount(count)} notes selected`).waitFor();
  }

  /** Sets `checked` on the selection, and times the preview and the change itself. */
  async timeTagging(value: string, count: number): Promise<{ preview: number; change: Span }> {
    const { keyboard } = this.page;
    await this.page.getByRole('listbox', { name: 'Notes' }).press('s');
    await this.page.getByLabel('Key', { exact: true }).fill('checked');
    await keyboard.press('Tab');
    await rest(this.page);
    const previewed = { [status('Preview')]: `^Changes ${formatCount(count)},` };
    const preview = await this.time('preview', previewed, () => keyboard.press(value));
    const tagged = { ...SAVED, [status('Messages')]: `^Set checked=${value} ` };
    const change = await this.time(`tag-${count}`, tagged, () => keyboard.press('Enter'));
    return { preview: lengthOf(preview), change };
  }

  async timeUndo(): Promise<number> {
    await rest(this.page);
    const undone = { ...SAVED, [status('Messages')]: '^Undid' };
    return lengthOf(
      await this.time('undo', undone, () => this.page.keyboard.press('ControlOrMeta+Z')),
    );
  }

  private time(name: string, sight: Sight, act: () => Promise<void>): Promise<Span> {
    const run = async (): Promise<Span> => {
      const outcome = await watch(this.page, sight);
      await act();
      return outcome();
    };
    if (!this.profiles) return run();
    return profiled(this.page, path.join(this.profiles, `${name}.cpuprofile`), run);
  }
}
