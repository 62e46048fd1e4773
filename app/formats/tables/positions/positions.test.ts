import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read } from '../../testing/files';
import { refusal } from '../testing/tables';

const table = (text) => `${text.replaceAll(' // ', '\n')}\n`;
const GATE = [46.512, 14.253];
const CHILE = [-33.5, -70.25];
const FENCE = [46.5119303, 14.2530795];

function expectAt(note, [lat, lon], digits = 4) {
  expect(note.lat / 1e7).toBeCloseTo(lat, digits);
  expect(note.lon / 1e7).toBeCloseTo(lon, digits);
}

describe('what is clear is taken', () => {
  test.each([
    ['lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec // 46,30,43.2,14,15,10.8', GATE],
    ['LatD,LongD,LatM,LongM,LatS,LongS // 46,14,30,15,43.2,10.8', GATE],
    ['lat_d,lat_m,lat_s,lon_d,lon_m,lon_s // 46,30,43.2,14,15,10.8', GATE],
    ['LATDEG,LATMIN,LATDIR,LONDEG,LONMIN,LONDIR // 33,30,S,70,15,W', CHILE],
    ['Latitud,Minutos,Segundos,Longitud,Minutos,Segundos // -33,30,0,-70,15,0', CHILE],
    ['Latitude,,,,Longitude,,, // 33,30,0,S,70,15,0,W', CHILE],
    ['lat_deg,lat_min,lon_deg,lon_min // -0,30,-0,15', [-0.5, -0.25]],
    ['lat_g,lat_m,lat_s,lon_g,lon_m,lon_s,hem_lat,hem_lon // 33,30,0,70,15,0,S,W', CHILE],
    ['N_deg,N_min,N_sec,E_deg,E_min,E_sec // 46,30,43.2,14,15,10.8', GATE],
    ['Y_deg,Y_min,X_deg,X_min // 46,30.72,14,15.18', GATE],
    ['lat,lon // 46-30-43.2N,014-15-10.8E', GATE],
    ['lat,lon // 46d30m43.2s,14d15m10.8s', GATE],
    ['Широта (ю.ш.),Долгота (з.д.) // 33.5,70.25', CHILE],
    ['Lintang Selatan,Bujur Barat // 33.5,70.25', CHILE],
    ['Sur,Oeste // 33.50001,70.25001', CHILE],
    ['x,y // -70.25,-33.5 // -3.71,40.42 // 2.35,48.86', CHILE],
    ['the_geom,lat,lon // POINT (14.25341 46.51238),46.512,14.253', GATE],
    ['lon_sec,lon_min,lon_deg,lat_sec,lat_min,lat_deg // 10.8,15.0,14.0,4.32e1,30.0,46.0', GATE],
    ['Latitud Sur,lon,E/W // 3.35E+01,７０.２５,W', CHILE],
    ['lat,temp,lon,wind // 46,30,14,15', [46, 14]],
    ['lat,perc,lon,perc // 46,30.72,14,15.18', GATE],
    ['lat,depth,lon,count // 46.512,30,14.253,15', GATE],
    ['Latitud Sur,Longitud Oeste // 33.5,70.25', CHILE],
    ['Latitude (Sud),Longitude (Ouest) // -33.5,70.25', CHILE],
    ['südliche Breite;westliche Länge // 33,5;70,25', CHILE],
    ['南纬,西经 // 33.5,70.25', CHILE],
    ['Latitud Sur (grados),Longitud Oeste (grados decimales) // 33.5,70.25', CHILE],
    ['Latitude °S (WGS84),Longitude (degrees west of Greenwich) // 33.5,70.25', CHILE],
    ['S Lat,W Long // 33.5,70.25', CHILE],
    ['LatS,LongW // 33.5,70.25', CHILE],
    ['Latitude (- for South),Longitude (negative = west) // 46.512,14.253', GATE],
    ['lat_s,lon_s // 46.512,14.253', GATE],
    ['Lat (d m s),Lon (d m s) // 46 30 43.2,14 15 10.8', GATE],
    ['lat,lon,hemisphere // 33.5,70.25,SW', CHILE],
    ['lat,lon,aspect // 46.512,14.253,SW', GATE],
    ['lat,lat_hem,lon // 33.5,Southern Hemisphere,-70.25', CHILE],
    ['lat_deg,lat_min,lon_deg,lon_min // 33S,30,70,15.0′ W', CHILE],
    ['lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec // 33,30,0S,70,15,0W', CHILE],
    ['lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec // 33S,29,60,70W,15,0', CHILE],
    ['lat_deg,lat_min,lon_deg,lon_min // 0,-30,-70,-15', [-0.5, -70.25]],
    ['lat,lon,min_temp // 46,14,30', [46, 14]],
    ['Lat (DD.MMSS),Lon (DD.MMSS) // 46.30432,14.15108', GATE],
    ['lat_rad,lon_rad // 0.81178754,0.24876178', GATE],
    ['UTM-Zone,UTM-Ch,UTM-East,UTM-North // 19,H,383889.65,6292581.65', CHILE],
    ['zona,este,norte // 19 Sur,383889.65,6292581.65', CHILE],
    ['utm_zone,UTM_E_NAD83,UTM_N_NAD83 // 13.0,500000,4400000', [39.7499, -105]],
    ['gridZoneDesignator,mgrs100kId,easting,northing // 33T,VM,42700,51200', FENCE],
    ['Grid ref // TQ38', [51.5039908, -0.1283539]],
    ['Grid ref // TQ38G', [51.5215, -0.0988], 3],
    ['lat,lon,LLDatum // 37.5,-120.25,NAD27', [37.49993, -120.251], 3],
    ['lat,lon,Datum // 37.5,-120.25,North American Datum 1927 (NAD27)', [37.49993, -120.251], 3],
    [
      'verbatimLatitude,verbatimLongitude,verbatimSRS // 37.5,-120.25,NAD27',
      [37.49993, -120.251],
      3,
    ],
    ['decimalLatitude,decimalLongitude,verbatimSRS // 37.5,-120.25,NAD27', [37.5, -120.25]],
    ['lat,lon,Elevation (m) // 46,14,30', [46, 14]],
    ['Lat (ddmm.mm),Lon (dddmm.mm) // 4630.72,1415.18', GATE],
    ['lat_dd,lon_dd,lat,lon // 46.512,14.253,463043200,141510800', GATE],
    ['lat_d,lat_m,lon_d,lon_m // 46,30.72,14,15.18 // 46.6,,14.3, // 46.7,,14.3,', GATE],
    ['zone,x,y // ,442700,5151200 // 33T,442800,5151200', FENCE],
    ['x,y // 14.25,46.61 // 16.37,48.21 // 11.39,47.27', [46.61, 14.25]],
    ['lats,lons // 46.512,14.253', GATE],
    [`nombre;latitud;longitud // a;33°30'S;70°15'O`, CHILE],
    ['Breite;Länge // 46,512 N;14,253 O', GATE],
    ['lat;lon // 33.5 S;70.25 O // 1.5 N;2.5 E', CHILE],
    ['Широта;Долгота // 46,512 с.ш.;14,253 в.д.', GATE],
    ['lugar;coordenadas // a;33°30′ Sur 70°15′ Oeste', CHILE],
    ['lat,lon // 4630.7200N,01415.1800E', GATE],
    ['lat,ns,lon,ew // 3330.0000,S,07015.0000,W', CHILE],
    ['lat,lon // -3330.0000,-7015.0000', CHILE],
    ['lat,lon // 0030.0000N,00015.0000E', [0.5, 0.25]],
    ['lat,lon // 463043.2N,0141510.8E', GATE],
    ['latitudeE7,longitudeE7 // 465120000,142530000', GATE],
    ['lat,lon // -33.5,289.75', CHILE],
    ['LATITUDINE,LONGITUDIN // 46.512,14.253', GATE],
    ['decimalLat,decimalLon // 46.512,14.253', GATE],
    ['Breitengra,Laengengra // 46.512,14.253', GATE],
    ['X,site,x,y // 1,a,14.253,46.512 // 2,b,14.26,46.52', GATE],
    ['lat,lon,dest_lat,dest_lon // 46.512,14.253,1.5,2.5', GATE],
    ['start-geopoint,well // 46.6 14.3 400 900,46.512 14.253 410 4', GATE],
    ['lat,lon,x,y // 46.512,14.253,442700,5151200', GATE],
    ['WKT // "GEOMETRYCOLLECTION (MULTIPOINT ((14.253 46.512)))"', GATE],
    ['MGRS // 33TVM4270051200', FENCE],
    ['a,b // x,33T VM 42700 51200', FENCE],
    ['zone,square,easting,northing // 33T,VM,42700,51200', FENCE],
    ['position // 33T 442700 5151200', FENCE],
    ['UTM // 33N 442700mE 5151200mN', FENCE],
    ['zone,band,x,y // 33,T,442700,5151200', FENCE],
    ['utm_zone,easting,northing // 33,442700,5151200', FENCE],
    ['UTM33N_E,UTM33N_N // 442700,5151200', FENCE],
    ['huso,este,norte // 19S,383889.65,6292581.65', CHILE],
    ['Grid ref // TQ 30000 80000', [51.5039908, -0.1283539]],
    ['NGR // TQ300800', [51.5039908, -0.1283539]],
    ['square,easting,northing // TQ,30000,80000', [51.5039908, -0.1283539]],
    ['lat,lon,datum // 37.5,-120.25,NAD27', [37.49993, -120.251], 3],
    ['lat_nad27,lon_nad27 // 37.5,-120.25', [37.49993, -120.251], 3],
    ['lat,lon,geodeticDatum // 46.512,14.253,not recorded', GATE],
    ['lat,lon,epsg // 46.512,14.253,25833', GATE],
    ['lat;lon;Datum // 46,512;14,253;4. März 2026', GATE],
  ])('%s', async (text, place, digits = 4) => {
    const { notes, report } = await read(table(text));
    expectAt(notes[0], place, digits);
    expect(report.skipped).toBe(0);
  });

  test('each row has its own zone and datum', async () => {
    const { notes } = await read(
      table(
        'zone,datum,easting,northing // 33T,WGS84,442700,5151200 // 33T,ED50,442700,5151200 // 32T,WGS84,442700,5151200',
      ),
    );
    expectAt(notes[0], FENCE);
    expectAt(notes[1], [46.5102, 14.2522], 3);
    expectAt(notes[2], [FENCE[0], FENCE[1] - 6]);
  });

  test('a bad cell among minutes or seconds costs its row, and no other its precision', async () => {
    const { notes, report } = await read(
      table(
        'lat,lat_min,lat_sec,lon,lon_min,lon_sec // deg,min,s,deg,min,s // 46,30,n/a,14,15,1 // 46,30,43.2,14,15,10.8',
      ),
    );
    expect([notes.length, report.skipped]).toEqual([1, 2]);
    expectAt(notes[0], GATE);
  });

  test('an odd cell among the hemispheres costs its row, and no other its sign', async () => {
    const { notes, report } = await read(
      table('lat,lat_dir,lon,lon_dir // 33.5,S,70.25,W // 1,U,1,U'),
    );
    expect([notes.length, report.skipped]).toEqual([1, 1]);
    expectAt(notes[0], CHILE);
  });

  test.each([
    ['UTM', `lat,lon,zone,x,y // ,,33T,442693.97,5151207.8${' // 46.6,14.3,,,'.repeat(3)}`, 'y'],
    ['a copy', 'lat,lon,X,Y // ,,14.253,46.512 // 46.511,14.251,14.251,46.511', 'Y'],
    [
      'another question',
      `a_lat,a_lon,b_lat,b_lon // ,,46.512,14.253${' // 46.6,14.3,,'.repeat(3)}`,
      'b_lat',
    ],
  ])('a row with its position only in %s is kept, and pointed out', async (_, text, name) => {
    const { notes, report } = await read(table(text));
    expect(report.skipped).toBe(0);
    expectAt(notes[0], GATE);
    expect(report.remarks[0].reason).toContain(`taken from “${name}”`);
  });

  test('the position of something else fills no gap', async () => {
    const { report } = await read(
      table('lat,lon,dest_lat,dest_lon // ,,1.5,2.5 // 46.5,14.2,1.5,2.5 // 46.6,14.2,1.5,2.5'),
    );
    expect([report.notes, report.skipped]).toEqual([2, 1]);
  });

  test('a name of several words costs no row where the header is out of line', async () => {
    const { notes } = await read(
      table(
        'station_number height latitude longitude name // 1    400   46.512  14.253 Gate // 2    410   46.513  14.254 Old Mill Pond // 3    420   46.514  14.255 Well',
      ),
    );
    expect(notes.map(({ description }) => description)).toEqual(['Gate', 'Old Mill Pond', 'Well']);
  });

  test('a row that lacks its seconds or its hemisphere is pointed out', async () => {
    const { report } = await read(
      table('lat,lat_min,lat_sec,lat_hem,lon // 46,30,1,S,14 // 46,30,,S,14 // 46,30,1,,14'),
    );
    expect(report.remarks.map(({ reason }) => /“(.*)”/.exec(reason)[1])).toEqual([
      'lat_sec',
      'lat_hem',
    ]);
  });

  test('a datum that is not known, and a form’s own start point, are pointed out', async () => {
    const findings = async (text) => (await read(table(text))).report.findings.join();
    expect(await findings('lat,lon,datum // 46.5,14.25,Atlantis 1900')).toMatch(
      /does not know the datum “Atlantis 1900”/,
    );
    expect(await findings('lat,lat_sign,lon // 46.5,-1,14.25')).toMatch(/“lat_sign” may be part/);
    expect(await findings('gcj02_lat,gcj02_lon // 39.9,116.4')).toMatch(/names gcj02/);
    expect(await findings('start-geopoint // 46.5 14.25 1 900')).toMatch(
      /where the form was opened/,
    );
  });

  test('the columns that a position uses up are no tags, and all others are', async () => {
    const { notes } = await read(
      table('lat,lat_min,lon,lon_min,dest_lat,dest_lon // 46,30,14,15,1.5,2.5'),
    );
    expect(notes[0].tags.map(([key]) => key)).toEqual(['dest_lat', 'dest_lon']);
  });

  test.each([
    '0,0',
    '-90,-180',
    '-9999,-9999',
    '-99,-99',
    '-1,-1',
    '999.99,999.99',
    '1e20,1e20',
    'NA,NA',
  ])('%s is no place, and spoils no file', async (missing) => {
    const { notes, report } = await read(table(`y,x // ${missing} // ${missing} // 46.512,14.253`));
    expect([notes.length, report.skipped]).toEqual([1, 2]);
    expectAt(notes[0], GATE);
  });

  test('one longitude beyond 180 is a slip, and is skipped', async () => {
    const { report } = await read(table(`lat,lon${' // 46.5,14.25'.repeat(5)} // 46.5,214.25`));
    expect([report.notes, report.skipped]).toEqual([5, 1]);
  });

  test('no other column, however it is named and filled, costs a row its position', async () => {
    const header = fc.constantFrom(
      'x',
      'y',
      'N',
      'E',
      'private_latitude',
      'private_longitude',
      'zone',
      'min',
      'sec',
      'hemisphere',
      'dir',
      'Breite',
      'Länge',
      'location',
    );
    const value = fc.constantFrom('1', '30', '12.345678', 'N', 'E', '33T', 'yes', '442700');
    const extra = fc.uniqueArray(fc.tuple(header, value, fc.nat(11)), {
      selector: ([name]) => name,
    });
    await fc.assert(
      fc.asyncProperty(extra, async (columns) => {
        const rows = Array.from({ length: 12 }, (_, row) => [
          46.512,
          14.253,
          ...columns.map(([, cell, at]) => (at === row ? cell : '')),
        ]);
        const { notes } = await read(
          [['latitude', 'longitude', ...columns.map(([name]) => name)], ...rows].join('\n'),
        );
        expect(notes).toHaveLength(12);
        for (const note of notes) expectAt(note, GATE);
      }),
      { seed: 14, numRuns: 100 },
    );
  });
});

describe('what is open is asked', () => {
  test.each([
    [
      'start_lat,start_lon,end_lat,end_lon // 46.512,14.253,-33.5,-70.25',
      /more than one place/,
      [GATE, CHILE],
    ],
    [
      'well,house // 46.512 14.253 1 4,46.513 14.253 1 4',
      /“well”; “house”/,
      [GATE, [46.513, 14.253]],
    ],
    ['lat,lon,road,N/S // 46.512,14.253,B1,S', /“N\/S” may give/, [GATE, [-46.512, 14.253]]],
    ['lat;lon // 33.5 S;70.25 O', /east in German/, [CHILE, [-33.5, 70.25]]],
    ['position;a // 46.512, 14.253;x', /which does/, [GATE, GATE.toReversed()]],
    ['lat,lon // 151.2,-33.8', /swapped/, [[-33.8, 151.2]]],
    [
      'X,Y // 52.5123,5.1234',
      /swapped/,
      [
        [5.1234, 52.5123],
        [52.5123, 5.1234],
      ],
    ],
    ['a,b // 46.512,14.253', /cannot tell/, [GATE, GATE.toReversed()]],
    ['lat,lon // 46512000,14253000', /not degrees/, [GATE, [4.6512, 1.4253]]],
    ['Easting,Northing,Elevation // 14.253,46.512,1 // 48.02,60.9,2', /site’s own grid/, [GATE]],
    ['zone,x,y // 33,442700,5151200', /not degrees/, [FENCE]],
    [
      'utm_zone,x,y // 18S,630000,4300000',
      /north or south/,
      [
        [38.8392, -73.5021],
        [-51.4363, -73.1297],
      ],
    ],
  ])('%s', async (text, message, places) => {
    const asked = await refusal(table(text));
    expect(asked.message).toMatch(message);
    expect(asked.candidates).toHaveLength(places.length);
    for (const [index, { options, points }] of asked.candidates.entries()) {
      const [note] = (await read(table(text), options)).notes;
      expectAt(note, places[index], 3);
      expectAt(note, points[0].toReversed());
    }
  });

  test.each([
    ['a length and a width', 'Länge;Breite // 12,5;3,2 // 8,25;1,5'],
    [
      'boxes in a picture',
      'image,x,y,w,h // a,0.512345,0.253456,0.1,0.1 // b,0.712345,0.153456,0.1,0.1',
    ],
    ['pixels', 'frame,x,y // 1,120,45 // 2,124,47'],
    ['metres by their header', 'x (m),y (m) // 14.25312,46.51234'],
    ['a site grid', 'Pt,X,Y,Z // 1,12.345,25.678,100.1 // 2,18.1,21.25,100.2'],
    ['a plot', 'x,y // 3.123456,7.654321 // 25.111111,18.222222 // 12.333333,28.444444'],
    ['the middle of one', 'tree,x,y // 1,12.34,15.22 // 2,23.15,20.55 // 3,18.12,12.11'],
    ['a larger one', 'Pt,N,E // 1,512.345,425.678 // 2,518.1,421.25'],
  ])('%s are no degrees', async (_, text) => {
    expect(await refusal(table(text))).toMatchObject({ need: 'crs' });
  });

  test('a list with no header is offered as PNEZD and PENZD', async () => {
    const list = table('1,5151200.0,442700.0,400.1,Fence // 2,5151210.0,442710.0,400.2,Gate');
    const crs = 'EPSG:25833';
    const { candidates } = await refusal(list, { crs });
    expect(candidates.map(({ options }) => options.pointFormat)).toEqual(['PNEZD', 'PENZD']);
    expect(candidates[0].whereabouts).toBe('in Austria');
    const { notes } = await read(list, { crs, pointFormat: 'PNEZD' });
    expectAt(notes[0], FENCE);
    expect(notes[0]).toMatchObject({
      description: 'Fence',
      tags: [
        ['Elevation', '400.1'],
        ['Point', '1'],
      ],
    });
    expect((await refusal(list, { crs, pointFormat: 'PENZD' })).message).toMatch(/swapped/);
  });

  test.each([
    [
      'zone,x,y // 33T,442700,5151200 // 32T,442700,5151200',
      { crs: '25833' },
      /different UTM zones/,
    ],
    ['x,y // 442700,1151200', { crs: '25833' }, /outside the area/],
    ['x,y // 14.253,46.512', { crs: '25833' }, /looks like degrees/],
    ['lat,lon // 0,0 // 0,0', {}, /stands for a missing position/],
    ['id,Location code // 1,SP1234 // 2,SP1235', {}, /cannot tell/],
    ['lat,lon,NS,EW // -33.5,-70.25,N,E', {}, /does not suit its hemisphere/],
    ['lat,lon // 95,190 // 96,191', {}, /could be placed/],
  ])('refuses %s', async (text, options, message) => {
    expect((await refusal(table(text), options)).message).toMatch(message);
  });
});

test('the report says how exact a datum’s shift is where the rows fell', async () => {
  const findingsAt = async (row) =>
    (await read(table(`lat,lon,datum // ${row},OSGB36`))).report.findings.join();
  expect(await findingsAt('52.4,-1.5')).toContain('to about 2 metres');
  expect(await findingsAt('48.4,-4.4')).toContain('No shift from its datum');
});
