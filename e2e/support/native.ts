import { expect, type ElectronApplication } from '@playwright/test';

type DialogMethod = 'showOpenDialog' | 'showSaveDialog' | 'showMessageBox';

export interface DialogOptions {
  readonly title?: string;
  readonly message?: string;
  readonly detail?: string;
  readonly buttons?: string[];
  readonly defaultPath?: string;
}

export interface StubbedDialog {
  /** Waits until the app has shown the dialog, and returns what it would have said. */
  shown(): Promise<DialogOptions>;
}

/** Answers the next call of one of main's dialogs. A string names the button to press. */
export async function stubDialog(
  app: ElectronApplication,
  method: DialogMethod,
  answer: object | string,
): Promise<StubbedDialog> {
  const calls = await app.evaluateHandle(
    async ({ dialog }, { method, answer }) => {
      // The inspector may interrupt main's own code, and V8 can then collect the reply unsent.
      await new Promise(setImmediate);
      const seen: DialogOptions[] = [];
      const methods = dialog as unknown as Record<DialogMethod, unknown>;
      const original = methods[method];
      methods[method] = (...args: unknown[]): Promise<object> => {
        methods[method] = original;
        const options = args.at(-1) as DialogOptions;
        seen.push(options);
        if (typeof answer !== 'string') return Promise.resolve(answer);
        const buttons = options.buttons ?? ['OK'];
        const response = buttons.indexOf(answer);
        if (response < 0) throw new Error(`No button “${answer}” among: ${buttons.join(', ')}`);
        return Promise.resolve({ response, checkboxChecked: false });
      };
      return seen;
    },
    { method, answer },
  );
  return {
    async shown() {
      const count = (): Promise<number> => calls.evaluate((seen) => seen.length);
      await expect.poll(count, `${method} is called`).toBe(1);
      return calls.evaluate((seen) => seen[0] ?? {});
    },
  };
}

/** Waits for the item to be enabled, since the renderer updates the menu asynchronously. */
export async function clickMenuItem(app: ElectronApplication, id: string): Promise<void> {
  const click = (): Promise<string> =>
    app.evaluate(async ({ BrowserWindow, Menu }, id) => {
      await new Promise(setImmediate);
      const item = Menu.getApplicationMenu()?.getMenuItemById(id);
      if (!item?.enabled) return item ? 'disabled' : 'missing';
      const window = BrowserWindow.getAllWindows()[0];
      Reflect.apply(item.click, item, [{}, window, window?.webContents]);
      return 'clicked';
    }, id);
  await expect.poll(click, `the menu item “${id}”`).toBe('clicked');
}
