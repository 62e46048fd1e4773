/** Retakes the pictures in docs/images from the real app, with the demo's made-up notes. */
import path from 'node:path';
import type { Locator } from '@playwright/test';
import { toDegrees } from '../app/shared/notes/position';
import { demoNotes } from '../build/demo/notes';
import { ROOT } from '../build/paths';
import { writeMapFile } from './support/map-file';
import { Person } from './support/person';
import { withStage } from './support/stage';

/** The map draws in its own time, so wait until two looks at the window are alike. */
async function capture({ page }: Person, name: string, part?: Locator): Promise<void> {
  const look = (): Promise<Buffer> => page.screenshot({ animations: 'disabled' });
  for (let [previous, alike] = [await look(), 0]; alike < 4;) {
    const next = await look();
    [previous, alike] = [next, next.equals(previous) ? alike + 1 : 0];
  }
  await (part ?? page).screenshot({ path: path.join(ROOT, 'docs/images', `${name}.png`) });
}

await withStage(async (stage) => {
  const server = await stage.startServer();
  const user = await server.addUser('north-crew');
  await server.seed(user, demoNotes());
  const person = new Person(
    await stage.launchDesktop({ invite: user.invite, size: { width: 1360, height: 800 } }),
  );
  await person.upToDate();
  await person.desktop.clickMenu('zoomToAll');
  await person.rows
    .filter({ has: person.page.getByRole('img', { name: /comment/ }) })
    .first()
    .click();
  await capture(person, 'editor');

  await person.desktop.clickMenu('table');
  await person.search.fill('status:open priority=*');
  await person.button('Colour pins by priority').click();
  await person.desktop.clickMenu('zoomToAll');
  await person.desktop.clickMenu('selectAll');
  await person.page.emulateMedia({ colorScheme: 'dark' });
  await capture(person, 'bulk');

  await person.page.emulateMedia({ colorScheme: 'light' });
  await person.desktop.clickMenu('table');
  const { lat, lon } = demoNotes()[0] ?? { lat: 0, lon: 0 };
  const [x, y] = [toDegrees(lon), toDegrees(lat)];
  const map = path.join(stage.folder(), 'valley.pmtiles');
  await writeMapFile(map, { name: 'Valley', bounds: [x - 0.03, y - 0.02, x + 0.03, y + 0.02] });
  await person.desktop.answerOpenDialog(map);
  await person.desktop.clickMenu('maps');
  await person.button('Add map file…').click();
  await person.button('Go to Valley').click();
  await person.desktop.clickMenu('zoomToAll');
  await person.desktop.clickMenu('ready');
  await capture(person, 'ready', person.page.getByRole('dialog'));
});
