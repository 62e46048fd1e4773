import { findDatum } from '../../../records/crs';
import { quote } from '../../../records/draft';
import { findColumn } from '../../columns/names';
import { cellAt, filledIn, type Row } from '../../sheet';
import { datumColumnOf, OLD_DATUM, zoneColumnOf, zoneColumnsFrom } from '../companions';
import { hemisphereOf, parseZone } from '../grid-references';
import { eastingFirst, joined, spotIn, type Place } from '../place';
import {
  areOnGrid,
  chosenOr,
  headersOf,
  spotsOf,
  UNNAMED_GRID,
  type Doubt,
  type Fork,
  type Twist,
} from './reading';

/** A zone that never changes is often written only once. */
function zoneForGaps(
  zone: readonly number[],
  place: Place,
  rows: readonly Row[],
): string | undefined {
  const written = new Set(rows.filter((row) => spotIn(row, place)).map((row) => joined(row, zone)));
  return written.delete('') && written.size === 1 ? [...written][0] : undefined;
}

/** Where the coordinate system is named: in the headers, or row by row. */
export const system: Fork = async (place, context) => {
  const { headers, rows, options } = context;
  const names = headersOf(place, context).join(' ');
  const spots = spotsOf(place, context);
  const isGrid = areOnGrid(spots);
  const crs =
    /EPSG[:_ ]?\d{4,6}/i.exec(names)?.[0].replace('_', ':') ??
    OLD_DATUM.exec(names)?.[0].replace(/[^a-z\d]/gi, '');
  const named = { crs: isGrid && crs && !/^EPSG/i.test(crs) ? undefined : crs };
  // Darwin Core keeps the coordinates as they were recorded, with a datum of their own.
  const verbatim = /verbatim/i.test(names) ? findColumn(headers, 'verbatimSRS') : undefined;
  const datumColumn = (prefersCrs: boolean): number | undefined =>
    chosenOr(
      context,
      'datum',
      /WGS.?84/i.test(names) ? undefined : (verbatim ?? datumColumnOf(context, prefersCrs)),
    );
  const plain: Twist = { place: { ...named, datum: datumColumn(isGrid) } };
  const zoned = { crs, datum: datumColumn(false) };
  if (spots.some((spot) => spot.zone)) return [{ place: zoned }];
  if (!isGrid || /^EPSG/i.test(crs ?? '') || spots.some((spot) => spot.crs)) return [plain];

  const column = chosenOr(context, 'zone', zoneColumnOf(context));
  const inHeader = /UTM[ _-]*(?:zone?)?[ _-]*(\d\d?(?: ?[NS](?![a-z]))?)(?!\d)/i.exec(names)?.[1];
  const zone = column === undefined ? inHeader : zoneColumnsFrom(context, column);
  if (zone === undefined) return [plain];
  const header = headers[column ?? -1];
  const answer = header === undefined ? {} : { columns: { zone: header } };
  const usualZone = typeof zone === 'string' ? undefined : zoneForGaps(zone, place, rows);
  const byZone: Twist = {
    place: { ...zoned, zone, usualZone },
    findings: usualZone
      ? [() => `Rows with no zone were read in ${usualZone}, like all others.`]
      : [],
    answer,
    traits: [header ? `in the UTM zones of ${quote(header)}` : `in UTM zone ${inHeader ?? ''}`],
  };
  const cells = filledIn(rows, column);
  const overrides = options.crs !== undefined && !(await findDatum(options.crs));
  if (overrides && options.columns?.zone === undefined) {
    if (new Set(cells.map((cell) => parseZone(cell)?.number)).size < 2) return [plain];
    const cause = (): string =>
      `The rows are in different UTM zones, as ${quote(header ?? '')} says, so one coordinate system cannot suit them all. Leave it out, or say that the column holds no zones.`;
    return [
      {
        ...plain,
        answer: { columns: { zone: null } },
        objection: { need: 'crs', cause },
      },
    ];
  }
  // Bare numbers under `zone` may count anything, beside any grid.
  const isSure =
    options.columns?.zone !== undefined ||
    /utm|mga/i.test(`${names} ${header ?? ''}`) ||
    zone.length > 1 ||
    cells.some((cell) => /\D/.test(cell));
  const hasCrs = rows.some((row) => /^(EPSG\W*)?\d{4,5}$/i.test(cellAt(row, plain.place?.datum)));
  return [
    { ...byZone, lead: isSure ? 1.5 : -0.5, objection: isSure ? undefined : UNNAMED_GRID },
    { ...plain, lead: hasCrs && !isSure ? 1 : 0 },
  ];
};

export const hemisphere: Fork = (place, context) => {
  const zoned = spotsOf(place, context).flatMap((spot) => {
    const [, northing] = eastingFirst(spot, place, [spot.first, spot.second]);
    return spot.zone ? { letter: spot.zone.letter, side: hemisphereOf(spot.zone, northing) } : [];
  });
  // Beside R or T, an S is a band too.
  const hasBands = zoned.some(({ letter = '' }) => /^[P-RT-X]$/.test(letter));
  const told =
    context.options.hemisphere ??
    (hasBands ? 'north' : zoned.find(({ letter, side }) => letter !== 'N' && side)?.side);
  if (told || zoned.every(({ side }) => side)) return [{ place: { hemisphere: told } }];
  const doubt: Doubt = {
    need: 'reading',
    cause: (example) =>
      `The UTM zone of ${example} does not show whether it is north or south of the equator. Say which.`,
  };
  return (['north', 'south'] as const).map((side) => ({
    place: { hemisphere: side },
    answer: { hemisphere: side },
    traits: [`${side} of the equator`],
    findings: [
      () =>
        `The UTM zones were read as ${side} of the equator, since the positions would otherwise be far out at sea.`,
    ],
    doubt,
  }));
};
