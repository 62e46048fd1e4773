import { plainName, wordList, wordsOf } from '../columns/names';
import { axisOfSide, sideOfWord, type Axis, type Side } from './sides';

/** Only `degrees` is sure. The others may be on a grid, in a picture, or a width and a length. */
export type NameKind = 'degrees' | 'xy' | 'grid' | 'size';

const NAMES: Record<NameKind, Record<Axis, string>> = {
  degrees: {
    lat: `lat latitude lattitude latitud latitudine latitudo latdd declat ddlat gpslat gpslatitude
      decimallatitude ylat breitengrad breedtegraad breddegrad breiddegrad breddgrad leveysaste enlem
      lintang szélesség platuma широта πλάτος 纬度 緯度 北纬 北緯 南纬 南緯 위도 viđo ละติจูด अक्षांश العرض
      noorderbreedte zuiderbreedte`,
    lon: `lon lng long longitude longtitude longitud longitudine longitudo londd longdd declon declong
      ddlon gpslon gpslong gpslongitude decimallongitude xlon xlong längengrad laengengrad lengtegraad
      lengdegrad længdegrad längdgrad pituusaste boylam bujur hosszúság ilguma долгота довгота μήκος
      经度 經度 経度 东经 東經 東経 西经 西經 西経 경도 kinhđo ลองจิจูด देशांतर देशान्तर الطول
      oosterlengte westerlengte`,
  },
  xy: {
    lat: 'y ycoord ycoordinate coordy pointy ypos posy utmy ykoord ykoordinate',
    lon: 'x xcoord xcoordinate coordx pointx xpos posx utmx xkoord xkoordinate',
  },
  grid: {
    lat: 'north northing northings nord norte hochwert nordwert utmn utmnorth utmnorthing',
    lon: 'east easting eastings ost øst est este leste rechtswert ostwert utme utmeast utmeasting',
  },
  size: {
    lat: 'breite breedte szerokość šířka širina רוחב عرض',
    lon: 'länge laenge lengte długość délka dĺžka dolžina dužina אורך طول',
  },
};

/** In `Breite Nord` the name is the first word, and the second is its side. */
const KINDS: readonly NameKind[] = ['degrees', 'size', 'xy', 'grid'];
const KNOWN = new Map(
  KINDS.flatMap((kind) =>
    (['lat', 'lon'] as const).flatMap((axis) =>
      wordList(NAMES[kind][axis]).map((word) => [word, { axis, kind }] as const),
    ),
  ),
);

/** These name an axis only when the header says nothing else. */
const BARE_SIDES = /^(n|e|s|w|o|south|west|sur|sul|sud|oeste|ouest|ovest)$/;

function bareSide(word: string): Pick<AxisName, 'axis' | 'kind' | 'side'> | undefined {
  const side = BARE_SIDES.test(word) ? sideOfWord(word) : undefined;
  return side && { axis: axisOfSide(side), kind: 'grid', side };
}

/** Words that say how a position is written, and not what it is the position of. */
const NEUTRAL =
  /^(\d+|gps|geo|wgs|etrs|nad|gda|mga|epsg|utm|grid|dec|decimal(?:e|es|i)?|dd|dms|ddmm|mmmm|deg|degrees?|g|gr|grad|grados|gradi|graus|degres|[ck]oord.*|in|en|m|metres|meters|ft)$/;
const GLUED =
  /^(lat|latitude|lon|long|lng|longitude)(d|m|s|deg(?:rees)?|min(?:utes)?|sec(?:onds)?|dir|hem|hemi|ref|ns|ew|n|e|w)$/;

export interface AxisName {
  readonly axis: Axis;
  readonly kind: NameKind;
  /** The header's other words. */
  readonly others: readonly string[];
  /** Those of them that say whose position it is, which the two columns of a pair share. */
  readonly stem: string;
  /** The one way that the header says its numbers count, as in `Latitud Sur`. */
  readonly side?: Side;
}

function wordsOfAxis(header: string): string[] {
  // The N of UTM33N is no axis, and ю.ш. is one word.
  const plain = header
    .replace(/(?<=utm\W?\d\d?)[ns](?![a-z])/i, '')
    .replace(/(?<=[сювз])\. ?(?=[шд]\.)/i, '');
  const words = wordsOf(plain).flatMap((word) => GLUED.exec(word)?.slice(1) ?? word);
  // A shapefile cuts its field names to ten letters.
  const last = words.at(-1) ?? '';
  if (header.length !== 10 || last.length < 5 || KNOWN.has(last)) return words;
  return words.with(-1, [...KNOWN.keys()].find((known) => known.startsWith(last)) ?? last);
}

/** `Longitude (negative = west)` and `Latitude (- for south)` explain the sign, and give no side. */
const EXPLAINS_MINUS = /\bneg|minus|[([=] ?[-−]|[-−] ?(for|if|is|ve)\b|[-−] ?[=)\]]/i;
const AROUND_A_SIDE = /^(of|from|the|greenwich|equator|positive|is)$/;
const INITIAL_OF_ANYTHING = /^[lvz]$/;
const MAX_WORDS_WITH_SIDE = 5;

function sideIn(header: string, words: readonly string[], axis: Axis): Side | undefined {
  if (EXPLAINS_MINUS.test(header) || header.endsWith('lats')) return undefined;
  const telling = words.filter((word) => !NEUTRAL.test(word) && !AROUND_A_SIDE.test(word));
  const sideOnAxis = (word = ''): Side | undefined => {
    const side = INITIAL_OF_ANYTHING.test(word) ? undefined : sideOfWord(word);
    return side && axisOfSide(side) === axis ? side : undefined;
  };
  const sides = new Set(telling.flatMap((word) => sideOnAxis(word) ?? []));
  if (telling.length > MAX_WORDS_WITH_SIDE || sides.size !== 1) return undefined;
  // In the middle of a header, `sur` and `o` are ordinary words.
  return sideOnAxis(telling.at(-1)) ?? sideOnAxis(telling[0]);
}

/** In the order that the header has them. */
export function axesNamedIn(header: string): AxisName[] {
  const words = wordsOfAxis(header);
  const named = words.map((word, index) => {
    const isAlone = words.every((other, at) => at === index || NEUTRAL.test(other));
    return KNOWN.get(word) ?? (isAlone ? bareSide(word) : undefined);
  });
  const kind = KINDS.find((one) => named.some((name) => name?.kind === one));
  return named.flatMap((name, index): AxisName[] => {
    if (!name || name.kind !== kind) return [];
    const others = words.toSpliced(index, 1);
    const stem = others.filter(
      (word) => !NEUTRAL.test(word) && !/^[dxy]$/.test(word) && !sideOfWord(word),
    );
    const side =
      kind === 'degrees' || kind === 'size' ? sideIn(header, words, name.axis) : undefined;
    return [{ ...name, others, stem: stem.join(' '), ...(side && { side }) }];
  });
}

/** The last name counts, since Kobo puts the whole question, which may name both, before it. */
export const axisOf = (header: string): AxisName | undefined => axesNamedIn(header).at(-1);

const POSITION =
  /wkt|geom|geopoint|geoloc|coord|koord|posi[tcz]|loca[tlc]|ubicacion|standort|gps|mgrs|usng|utm|grid(ref|$)|^(point|geo|latlo?ng?|lo?ng?lat|xy|ngr|osgr|osref|bng)$|координат|坐标|座標|位置|좌표/;

/** A `location code` such as SP1234 is no grid reference. */
const IDENTIFIER = /^loca.*(id|code|no|number)$/;

export const isPositionName = (header: string): boolean =>
  (POSITION.test(plainName(header)) && !IDENTIFIER.test(plainName(header))) ||
  new Set(axesNamedIn(header).map(({ axis }) => axis)).size === 2;

/** Which of a combined column's numbers comes first, if its header tells. */
export function firstAxisOf(header: string): Axis | undefined {
  const name = plainName(header);
  // ODK, Kobo and Opendatasoft define theirs.
  if (/geopoint|latlo?ng?|^yx$/.test(name) || header === '_geolocation') return 'lat';
  if (/lo?ng?lat|^xy$/.test(name)) return 'lon';
  const [first, second] = axesNamedIn(header);
  return second && first?.axis !== second.axis ? first?.axis : undefined;
}

/** A form records these by itself, wherever it happens to be opened. */
export const isAutomatic = (header: string): boolean =>
  /^geolocation$|(start|background)geopoint|^(device|audit)/.test(plainName(header));
