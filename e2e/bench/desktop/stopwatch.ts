import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Page } from '@playwright/test';
import type { Desktop } from '../../support/desktop';

/** Patterns that the text of some element must match, by the elements' selector. */
export type Sight = Readonly<Record<string, string>>;

/** In milliseconds since 1970, so that they compare across processes. */
export interface Span {
  /** The last key press or click before the sight, by the event's own timestamp. */
  readonly acted: number;
  readonly painted: number;
  /** 0 if none took 50 ms, the shortest that Chromium reports. */
  readonly longestTask: number;
}

export const PATIENCE_MS = 600_000;

export const status = (name: string): string => `[role=status][aria-label="${name}"]`;

/** Runs in the page. Resolves after the first frame that shows the sight has been drawn. */
function awaitSight(sight: Sight, patience: number): Promise<Span> {
  return new Promise((resolve, reject) => {
    let acted = NaN;
    let longestTask = 0;
    const listening = new AbortController();
    for (const type of ['keydown', 'pointerdown'])
      addEventListener(type, (event) => (acted = performance.timeOrigin + event.timeStamp), {
        capture: true,
        signal: listening.signal,
      });
    const note = (tasks: PerformanceEntryList): void => {
      longestTask = Math.max(longestTask, ...tasks.map((task) => task.duration));
    };
    const tasks = new PerformanceObserver((list) => note(list.getEntries()));
    tasks.observe({ type: 'longtask' });
    const timer = setTimeout(
      () => reject(new Error(`Never saw ${JSON.stringify(sight)}`)),
      patience,
    );

    const look = (): void => {
      const isThere = Object.entries(sight).every(([selector, pattern]) =>
        [...document.querySelectorAll(selector)].some(({ textContent }) =>
          new RegExp(pattern).test(textContent),
        ),
      );
      if (!isThere) return;
      changes.disconnect();
      listening.abort();
      clearTimeout(timer);
      // A task posted from a frame's callback runs once that frame is laid out and painted.
      requestAnimationFrame(() =>
        setTimeout(() => {
          note(tasks.takeRecords());
          tasks.disconnect();
          resolve({ acted, painted: performance.timeOrigin + performance.now(), longestTask });
        }),
      );
    };
    const changes = new MutationObserver(look);
    changes.observe(document, {
      subtree: true,
      childList: true,
      characterData: true,
      attributeFilter: ['disabled'],
    });
    look();
  });
}

/** Starts watching, and returns the function that waits for the outcome. */
export async function watch(page: Page, sight: Sight): Promise<() => Promise<Span>> {
  const call = `(${awaitSight.toString()})(${JSON.stringify(sight)}, ${PATIENCE_MS})`;
  const handle = await page.evaluateHandle<{ span: Promise<Span> }>(`({ span: ${call} })`);
  return () => handle.evaluate(({ span }) => span);
}

export const see = async (page: Page, sight: Sight): Promise<Span> => (await watch(page, sight))();

/** From the start of the main process until the sight is painted. */
export async function sinceLaunch(desktop: Desktop, sight: Sight): Promise<number> {
  const { painted } = await see(desktop.page, sight);
  return painted - (await desktop.app.evaluate(() => Date.now() - process.uptime() * 1000));
}

/** Waits until the page has had little to do for a while, as between a person's actions. */
export function rest(page: Page): Promise<void> {
  return page.evaluate(async () => {
    for (let calm = 0; calm < 10;) {
      const start = performance.now();
      await new Promise((resume) => setTimeout(resume, 40));
      calm = performance.now() - start < 46 ? calm + 1 : 0;
    }
  });
}

/** In megabytes, after a garbage collection. */
export async function heapSize(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return usedSize / 1e6;
}

export async function profiled<Result>(
  page: Page,
  file: string,
  action: () => Promise<Result>,
): Promise<Result> {
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.start');
  const result = await action();
  const { profile } = await session.send('Profiler.stop');
  await session.detach();
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, JSON.stringify(profile));
  return result;
}
