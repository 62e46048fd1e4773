import path from 'node:path';
import { CHROMIUM, ChromiumDesktop } from './support/chromium';
import { expect, fixture, test } from './support/fixtures';
import { writeMapFile } from './support/map-file';
import { Person } from './support/person';

const OPEN_PIN = [0xd9, 0x48, 0x0f];
const RASTER_TILE = [200, 180, 230];

/** How many of the map's pixels on the screen have this colour. */
async function pixelsIn(page, colour) {
  const picture = await page.getByRole('region', { name: 'Map', exact: true }).screenshot();
  return page.evaluate(
    async ({ bytes, colour }) => {
      const image = await createImageBitmap(new Blob([bytes]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (colour.every((value, channel) => Math.abs(data[at + channel] - value) < 4)) count++;
      return count;
    },
    { bytes: new Uint8Array(picture), colour },
  );
}

test.skip(
  !CHROMIUM && !process.env.CAIRN_REQUIRE_CHROMIUM,
  'It needs `chromium` on the PATH, as from Debian’s package.',
);

test('in a current Chromium with no GPU, notes are imported, edited, kept and drawn', async ({
  stage,
  tempDir,
}) => {
  test.slow();
  expect(CHROMIUM, '`chromium` is on the PATH').toBeDefined();
  const desktop = new ChromiumDesktop(stage.folder('desktop'));
  stage.desktops.push(desktop);
  await desktop.launch();
  const me = new Person(desktop);
  await me.import(fixture('village.osn'));
  await expect.poll(() => pixelsIn(me.page, OPEN_PIN), 'pins are drawn').toBeGreaterThan(50);
  await me.open('gate');
  await me.setTag('access', 'private');

  const map = path.join(tempDir, 'photo.pmtiles');
  await writeMapFile(map, { format: 'png', bounds: [14.48, 46.03, 14.52, 46.07], maxZoom: 11 });
  await desktop.quit();
  await desktop.launch({ files: [map] });
  await expect(me.tag('access')).toHaveValue('private');
  // The journal would bring the edit back too, under a banner that says so.
  await expect(me.page.getByRole('alert', { name: 'Recovery' })).toBeHidden();
  await expect
    .poll(() => pixelsIn(me.page, RASTER_TILE), 'tiles are drawn')
    .toBeGreaterThan(50_000);
});
