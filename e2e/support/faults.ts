import type { ConsoleMessage, Page } from '@playwright/test';

/** Adds the page's uncaught errors, CSP violations and crashes to `faults`, earlier ones too. */
export async function watchForFaults(page: Page, faults: Set<string>): Promise<void> {
  const onError = (error: Error): void => {
    faults.add(`Uncaught in the page: ${error.stack || error.message}`);
  };
  const onConsole = (message: ConsoleMessage): void => {
    if (message.type() === 'error' && /Content.Security.Policy/i.test(message.text()))
      faults.add(`CSP violation: ${message.text()}`);
  };
  page.on('pageerror', onError);
  page.on('console', onConsole);
  page.on('crash', () => faults.add('The page crashed'));
  (await page.pageErrors()).forEach(onError);
  (await page.consoleMessages()).forEach(onConsole);
}
