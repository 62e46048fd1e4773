import { expect, test } from 'vitest';
import { coordinateSystem, findDatum, utmSystem } from './crs';

// The grid positions are GDAL's.
test.each([
  [27700, 434116.4, 278115.9, -1.5, 52.4],
  [31467, 3514855.7, 5373604.9, 9.2, 48.5],
  [2056, 2672571.9, 1250353.0, 8.4, 47.4],
  [28992, 121841.8, 490351.7, 4.9, 52.4],
  [2263, 1011936.5, 230754.4, -73.9, 40.8],
  [26717, 499982.9, 3872833.3, -81, 35],
  [7856, 333568.9, 6247473.3, 151.2, -33.9],
  [2053, 50059.3, 2876930.3, 28.5, -26],
  [4230, 2.201154, 41.401127, 2.2, 41.4],
  [5514, -744125.9, -1041424.3, 14.4, 50.1],
  [27572, 597322.0, 2433525.5, 2.3, 48.9],
  [3035, 4551802.0, 3271029.0, 13.4, 52.5],
  [7792, 292624.9, 4641695.9, 12.5, 41.9],
])('EPSG:%i agrees with GDAL to about ten metres', async (code, x, y, lon, lat) => {
  const system = await coordinateSystem(`EPSG:${code}`);
  const [[gotLon, gotLat]] = await system.toDegrees([[x, y]]);
  expect(system.covers([lon, lat])).toBe(true);
  const east = (gotLon - lon) * Math.cos((lat * Math.PI) / 180);
  expect(Math.hypot(east, gotLat - lat) * 111_200).toBeLessThan(11);
});

test.each([
  '25832',
  'epsg 25832',
  'EPSG25832',
  'SRID=25832',
  'ESRI:25832',
  'EPSG:25832+5783',
  'EPSG:5555',
  'ETRS89 / UTM zone 32N',
  'etrs_1989_utm_zone_32n',
  'urn:ogc:def:crs:EPSG:6.3:25832',
  'http://www.opengis.net/def/crs/EPSG/0/25832',
  '+proj=utm +zone=32 +ellps=GRS80',
  'PROJCS["UTM 32",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",9],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]]',
])('takes the name %s', async (name) => {
  const system = await coordinateSystem(name);
  expect(system.isProjected).toBe(true);
  expect(await system.toDegrees([[500000, 5316300.22]])).toEqual([
    [expect.closeTo(9, 6), expect.closeTo(48, 6)],
  ]);
});

const geographic = (datum, meridian = '"Greenwich",0.0', unit = '"Degree",0.0174532925199433') =>
  `GEOGCS["Some",DATUM["${datum}",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM[${meridian}],UNIT[${unit}]]`;

test.each([
  'EPSG:4326',
  'urn:ogc:def:crs:OGC:1.3:CRS84',
  'WGS84',
  '4258',
  'GDA94',
  '+proj=longlat +datum=WGS84 +no_defs',
  geographic('D_WGS_1984'),
  geographic('D_North_American_1983'),
])('takes %s for degrees as they stand', async (name) => {
  expect(await coordinateSystem(name)).toBeNull();
});

test('converts degrees on a near datum that are grads or count from elsewhere', async () => {
  const grads = await coordinateSystem(
    geographic('D_ETRS_1989', undefined, '"Grad",0.015707963267949'),
  );
  expect(await grads.toDegrees([[10, 50]])).toEqual([[expect.closeTo(9), expect.closeTo(45)]]);
  const ferro = await coordinateSystem(geographic('D_ETRS_1989', '"Ferro",-17.6666666666667'));
  expect((await ferro.toDegrees([[30, 50]]))[0][0]).toBeCloseTo(12.333);
});

test('gives NaN for the points that fail, and converts the rest', async () => {
  const system = await coordinateSystem('EPSG:4267');
  expect(
    await system.toDegrees([
      [NaN, 1],
      [500_000, 4e6],
      [-120.25, 37.5],
    ]),
  ).toEqual([
    [NaN, NaN],
    [NaN, NaN],
    [expect.closeTo(-120.251, 3), expect.closeTo(37.4999, 4)],
  ]);
});

test.each([
  ['EPSG:25832', /^Positions were converted from EPSG:25832 \(ETRS89 . UTM zone 32N\)\.$/],
  ['EPSG:102100', /Pseudo-Mercator\)\.$/],
  ['EPSG:27700', /to about 2 metres, as Cairn does not have its correction grid/],
  ['EPSG:4007', /No shift from its datum is known/],
  ['+proj=utm +zone=32 +ellps=intl', /No shift from its datum is known/],
  ['+proj=utm +zone=32 +ellps=intl +towgs84=-87,-98,-121', /the one that it states/],
  ['+proj=utm +zone=32 +ellps=intl +nadgrids=@some.gsb', /does not have the correction grid/],
])('says how exact %s is', async (name, finding) => {
  expect((await coordinateSystem(name)).finding).toMatch(finding);
});

test('says how exact a shift is where the points fell', async () => {
  const { findingFor } = await coordinateSystem('EPSG:4267');
  expect(findingFor([[-120, 37]])).toMatch(/to about 7 metres, as .* grid\.$/);
  expect(findingFor([[10, 10]])).toMatch(/No shift from its datum is known to hold there/);
  expect(
    findingFor([
      [-120, 37],
      [10, 10],
    ]),
  ).toMatch(/7 metres.* in places none is known/);
});

test.each([
  ['EPSG:25833', [31, 70], [31, 30]],
  ['EPSG:21781', [11.5, 47], [2.2, 50.4]],
  ['EPSG:3460', [-179, -17], [170, -17]],
  ['ESRI:102003', [-100, 40], [10, 40]],
])('knows the area of %s', async (name, near, far) => {
  const { covers } = await coordinateSystem(name);
  expect([near, far, [NaN, NaN]].map(covers)).toEqual([true, false, false]);
});

test.each([
  ['EPSG:1', 'does not know'],
  ['Nowhere at all', 'does not know'],
  ['+proj=nothing', 'does not know'],
  ['Britsh National Grid', 'The nearest are EPSG:27700 (OSGB36 / British National Grid)'],
  ['EPSG:4978', 'cannot turn'],
  ['EPSG:5783', 'cannot turn'],
  ['LOCAL_CS["Site",UNIT["metre",1]]', 'cannot turn'],
  ['+proj=utm +zone=32 +ellps=intl +nadgrids=some.gsb', 'cannot turn'],
])('asks about %s', async (name, words) => {
  await expect(coordinateSystem(name)).rejects.toMatchObject({
    message: expect.stringContaining(words),
    question: { need: 'crs' },
  });
});

test.each([
  [4267, ['NAD27', 'nad 1927', 'North American Datum 1927', 'D_North_American_1927', '4267']],
  [4267, ['epsg:4267', 'North American Datum of 1927 (NAD27)']],
  [4230, ['ED50', 'European Datum 1950', 'ED-50']],
  [4277, ['OSGB36', 'OSGB 1936']],
  [4326, ['WGS 84', 'wgs-1984', 'World Geodetic System 1984', 'WGS84 (EPSG:4326)']],
  [4283, ['GDA94']],
  [4202, ['AGD66', 'Australian Geodetic Datum 1966']],
  [4618, ['SAD69', 'South American Datum 1969']],
  [4210, ['Arc 1960', 'ARC1960']],
  [4322, ['WGS72']],
  [undefined, ['', 'unknown', '12.03.2024', '246', 'EPSG:27700', 'NAVD88', '5703', 'EPSG:4978']],
  [undefined, ['NAD27 / UTM zone 17N', 'NAD27 (WGS84)', 'mean sea level']],
])('finds the datum %s', async (code, names) => {
  for (const name of names) expect(await findDatum(name), name).toBe(code && `EPSG:${code}`);
});

test('gives UTM on any datum, with a code or without', async () => {
  const at = async (...zone) => (await (await utmSystem(...zone)).toDegrees([[5e5, 5.8e6]]))[0];
  expect(await at(30, false)).toEqual([expect.closeTo(-3, 6), expect.closeTo(52.35029, 5)]);
  expect(await at(55, true, 'EPSG:4283')).toEqual([
    expect.closeTo(147, 6),
    expect.closeTo(-37.94759, 5),
  ]);
  expect((await utmSystem(17, false, 'EPSG:4267')).name).toContain('EPSG:26717');
  const british = await utmSystem(30, false, 'EPSG:4277');
  expect(british.finding).toMatch(/OSGB36 . UTM zone 30N.*about 2 metres/);
  expect((await at(30, false, 'EPSG:4277'))[0]).toBeCloseTo(-3.00135, 4);
  await expect(utmSystem(61, false)).rejects.toThrow('no UTM zone 61');
});
