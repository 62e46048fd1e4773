import { expect, test } from 'vitest';
import { projectionFor } from './crs';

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
])('EPSG:%i agrees with GDAL to about ten metres', (code, x, y, lon, lat) => {
  const [gotLon, gotLat] = projectionFor(`EPSG:${code}`)(x, y);
  const east = (gotLon - lon) * Math.cos((lat * Math.PI) / 180);
  expect(Math.hypot(east, gotLat - lat) * 111_200).toBeLessThan(11);
});

test.each([
  '25832',
  'epsg 25832',
  'urn:ogc:def:crs:EPSG:6.3:25832',
  'http://www.opengis.net/def/crs/EPSG/0/25832',
  '+proj=utm +zone=32 +ellps=GRS80',
  'PROJCS["UTM 32",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",9],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]]',
])('takes the name %s', (name) => {
  expect(projectionFor(name)(500000, 5316300.22)).toEqual([
    expect.closeTo(9, 6),
    expect.closeTo(48, 6),
  ]);
});

test('says where a shift is approximate, sees swapped axes, and refuses the unknown', () => {
  expect(projectionFor('EPSG:31467').finding).toContain('approximate');
  expect(projectionFor('EPSG:25832').finding).not.toContain('approximate');
  expect(projectionFor('EPSG:31467').looksSwapped(5373000, 3514000)).toBe(true);
  expect(projectionFor('EPSG:31467').looksSwapped(3514000, 5373000)).toBe(false);
  for (const name of ['EPSG:1', 'Mars', '+proj=nothing'])
    expect(() => projectionFor(name)).toThrow('does not know');
});
