/** What can be told from the name of a system or a datum, without PROJ. */

/** Datums within about two metres of WGS 84: the code of their degrees, further codes, and names. */
const NEAR_WGS84: readonly (readonly [number, readonly number[], string])[] = [
  [4326, [4979], 'WGS 84|World Geodetic System 1984|CRS84'],
  [4258, [4937], 'ETRS89|European Terrestrial Reference System 1989|EUREF89'],
  [4269, [], 'NAD83|North American Datum 1983'],
  [6318, [6319], 'NAD83(2011)|NAD83 (National Spatial Reference System 2011)'],
  [4152, [], 'NAD83(HARN)|NAD83 (High Accuracy Reference Network)|North American 1983 HARN'],
  [4617, [], 'NAD83(CSRS)|NAD83 Canadian Spatial Reference System|North American 1983 CSRS'],
  [4283, [4939], 'GDA94|Geocentric Datum of Australia 1994'],
  [7844, [7843], 'GDA2020|Geocentric Datum of Australia 2020'],
  [4167, [], 'NZGD2000|New Zealand Geodetic Datum 2000'],
  [4171, [], 'RGF93|RGF93 v1|Réseau Géodésique Français 1993'],
  [4674, [], 'SIRGAS 2000|Sistema de Referencia Geocéntrico para las Américas 2000'],
  [4619, [], 'SWEREF99'],
  [4490, [], 'CGCS2000|China 2000|China Geodetic Coordinate System 2000'],
];

const WEB_MERCATOR = new Set([3785, 900913, 102100, 102113]);

/** The same for all spellings of a name: `D_North_American_1927`, `North American Datum of 1927`. */
export const keyOf = (name: string): string =>
  wordsOf(name.replace(/^(D|GCS)_/i, ''))
    .filter((word) => !/^(datum|of|the|ensemble)$/.test(word))
    .map((word) => word.replace(/^19(?=\d\d$)/, ''))
    .join('');

export const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/\p{L}+|\d+|\+/gu) ?? [];

const NEAR_BY_KEY = new Map(
  NEAR_WGS84.flatMap(([code, , names]) => names.split('|').map((name) => [keyOf(name), code])),
);

export const isDefinition = (name: string): boolean =>
  /^\+\w+=|^[A-Z_]+\s*[[(]\s*("|SOURCECRS)/i.test(name);

/** Bare, as `EPSG:25833`, or in a URN or a URL. Of a pair with a height system, the first. */
export function codeOf(name: string): number | undefined {
  if (isDefinition(name)) return undefined;
  const horizontal = name.slice(0, 200).replace(/(?<=\d)(\+(EPSG:)?\d+|,crs:.*)$/i, '');
  const digits = /(?:^|(?:EPSG|ESRI|SRID)(?:\b.*?[:/#= ]|_)?)(\d+)$/i.exec(horizontal)?.[1];
  if (digits === undefined) return undefined;
  return WEB_MERCATOR.has(Number(digits)) ? 3857 : Number(digits);
}

/** The code of the degrees on a datum near WGS 84, from a code or a name. */
export function nearWgs84(name: string): number | undefined {
  const code = codeOf(name);
  if (code === undefined) return NEAR_BY_KEY.get(keyOf(name));
  return NEAR_WGS84.find(([own, others]) => own === code || others.includes(code))?.[0];
}

/** Whether numbers in this system are degrees that Cairn takes as they stand. */
export function isDegrees(given: string): boolean {
  const name = given.trim();
  if (!isDefinition(name)) return /CRS:?84h?$/i.test(name) || nearWgs84(name) !== undefined;
  if (name.startsWith('+'))
    return (
      /\+proj=(longlat|latlong)\b/.test(name) &&
      /\+datum=(WGS84|NAD83)\b/i.test(name) &&
      !/\+(pm|axis|lon_0|nadgrids|towgs84)=/.test(name)
    );
  const datum = /^GEOGC(?:S|RS)\s*\[.*?(?:DATUM|ENSEMBLE)\s*\[\s*"([^"]*)"/is.exec(name)?.[1];
  return (
    NEAR_BY_KEY.has(keyOf(datum ?? '')) &&
    !/PRIMEM\s*\[\s*"[^"]*"\s*,\s*-?[0.]*[1-9]|DERIVINGCONVERSION/i.test(name) &&
    !/(?<!LENGTH)UNIT\s*\[\s*"[^"]*"\s*,(?!\s*0\.0174532)/i.test(name)
  );
}
