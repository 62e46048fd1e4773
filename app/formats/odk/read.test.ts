import { expect, test } from 'vitest';
import { PhotoFolder } from '../photos/folder';
import { newFolder, read } from '../testing/files';
import { jpeg } from '../testing/jpeg';
import { zip } from '../testing/zip';

const [A, B] = ['a', 'b'].map((digit) => `uuid:0b1c2d3e-1111-4222-8333-44445555666${digit}`);
const PLOTS = `SubmissionDate,SubmitterName,plot,loc-Latitude,loc-Longitude,KEY\n2026-03-04T10:00:00Z,ann,A,46.5,14.25,${A}\n`;
const OPENED = { name: 'ann', at: Date.UTC(2026, 2, 4, 10) };

test('a repeat without positions gives comments and photos on its submission’s note', async () => {
  const { notes, report } = await read(
    zip({
      'plots-tree.csv': `species,photo,PARENT_KEY,KEY\nOak,1.jpg,${A},${A}/tree[1]\nAsh,,${B},${B}/tree[1]\n`,
      'plots-leaf.csv': `size,PARENT_KEY,KEY\n7,${A}/tree[1],${A}/tree[1]/leaf[1]\n`,
      'plots - audit.csv': 'instance ID,event\nx,start\n',
      'plots.csv': PLOTS,
      'media/1.jpg': jpeg(),
    }),
    { photos: new PhotoFolder(newFolder()) },
  );
  expect(notes).toMatchObject([
    {
      id: (await read(PLOTS)).notes[0].id,
      photos: [expect.anything()],
      events: [
        { text: 'tree[1]\nspecies: Oak\nphoto: 1.jpg', ...OPENED },
        { text: 'tree[1]/leaf[1]\nsize: 7' },
      ],
    },
  ]);
  expect(report.remarks).toMatchObject([{ kind: 'skipped', where: 'plots-tree.csv, line 3' }]);
  expect(report.findings.join()).toContain('audit.csv” is no repeat');
});

test.each([
  [PLOTS, 2],
  [PLOTS.replace('loc-Latitude,loc-Longitude,', '').replace('46.5,14.25,', ''), 1],
])(
  'a repeat with positions gives notes, with its submission’s answers (%#)',
  async (plots, count) => {
    const trees = `plot,at-Latitude,at-Longitude,PARENT_KEY,KEY\nedge,46.6,14.35,${A},${A}/tree[1]\n`;
    const { notes, report } = await read(zip({ 'plots.csv': plots, 'plots-tree.csv': trees }));
    expect([notes.length, report.skipped]).toEqual([count, 0]);
    expect(notes.at(-1)).toMatchObject({ lat: 466e6, source: `odk:${A}/tree[1]`, opened: OPENED });
    expect(Object.fromEntries(notes.at(-1).tags)).toMatchObject({
      plot: 'edge',
      'plots:plot': 'A',
    });
  },
);

test('other tables with such names are not taken for a form’s', async () => {
  const table = 'lat,lon\n1,2\n';
  await expect(read(zip({ 'a.csv': table, 'a-2.csv': table }))).rejects.toThrow('one by one');
});
