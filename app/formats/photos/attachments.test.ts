import { expect, test } from 'vitest';
import { collection, newFolder, point, read } from '../testing/files';
import { jpeg, takenAt } from '../testing/jpeg';
import { zip } from '../testing/zip';
import { PhotoFolder } from './folder';

const NAMES = './DCIM/a, b.jpg|C:\\phone\\C.JPG;gone.jpg talk.m4a';

test.each([
  ['a.csv', `lat,lon,files\n1,2,"${NAMES}"\n`],
  ['a.geojson', collection([point({ files: NAMES })])],
])('the pictures that a zipped %s names are its notes’ photos', async (name, content) => {
  const file = zip({
    [`trip/${name}`]: content,
    'trip/DCIM/a, b.jpg': jpeg(),
    'c.jpg': jpeg({ exif: takenAt('09:00:00') }),
    'talk.m4a': 'x',
    'README.txt': 'Our trip',
  });
  const { notes, report } = await read(file, { photos: new PhotoFolder(newFolder()) });
  expect(notes[0].photos).toHaveLength(2);
  expect(report.remarks.map(({ reason }) => reason).join()).toMatch(/gone.jpg.*talk.m4a/);
  expect(notes[0].id).toBe((await read(content)).notes[0].id);
});
