import type { ImportOptions } from '../../../shared/exchange/options';
import { plainName, wordsOf } from '../columns/names';

export type Axis = 'lat' | 'lon';

/** `O` is east in German and Dutch, and west in the Romance languages. */
export type Side = 'N' | 'S' | 'E' | 'W' | 'O';

const SPELLINGS: Record<Side, string> = {
  N: 'n north northern nord norte noord nördlich nördliche noorderbreedte utara lu kuzey północna severní északi شمال с сш северная 北 北纬 北緯',
  S: 's south southern sud sur sul syd z zuid südlich südliche zuiderbreedte selatan ls güney południowa jižní déli جنوب ю юш южная 南 南纬 南緯',
  E: 'e east eastern est este l leste ost oost ø øst östlich östliche oosterlengte timur bt doğu wschodnia východní keleti شرق в вд восточная 东 東 东经 東經 東経',
  W: 'w west western oeste ouest ovest v vest väst westlich westliche westerlengte barat bb batı zachodnia západní nyugati غرب з зд западная 西 西经 西經 西経',
  O: 'o',
};

const SIDES = new Map(
  Object.entries(SPELLINGS).flatMap(([side, words]) =>
    words.split(' ').map((word) => [plainName(word), side as Side] as const),
  ),
);

/** For a word as `wordsOf` gives it. */
export const sideOfWord = (word: string): Side | undefined => SIDES.get(word);

/** Folding accents would take the Swedish Ö, which is always east, for an O. */
export const sideOf = (text: string): Side | undefined =>
  /^ö$/i.test(text) ? 'E' : text.length < 12 ? SIDES.get(plainName(text)) : undefined;

export const axisOfSide = (side: Side): Axis => ('NS'.includes(side) ? 'lat' : 'lon');

const QUADRANT = /^([NS])[ ,/]?([EW])$/;
const HEMISPHERE = /h[eé]misph\p{L}*|[eh]e?misf[eé]rio/iu;

export const isQuadrant = (cell: string): boolean => QUADRANT.test(cell);

/** From a cell that says nothing else: `S`, `Southern Hemisphere`, or `SW` for both axes. */
export function sideOn(axis: Axis, cell: string): Side | undefined {
  const [, lat, lon] = QUADRANT.exec(cell) ?? [];
  const side = sideOf({ lat, lon }[axis] ?? cell.replace(HEMISPHERE, '').trim());
  return side && axisOfSide(side) === axis ? side : undefined;
}

const WORD = /[сю]\. ?ш\.?|[вз]\. ?д\.?|[^\P{L}º]+/giu;
const ONLY_ENGLISH = /^[^\p{L}]*([NSEW][^\p{L}]*)?$/u;

export const sidesIn = (cell: string): Side[] =>
  (cell.match(WORD) ?? []).flatMap((word) => sideOf(word) ?? []);

export const letterOf = (side: Side, letterO: ImportOptions['letterO']): string =>
  side === 'O' ? (letterO === 'west' ? 'W' : 'E') : side;

const WITH_UNITS = /(\d+) ?d ?(\d+(?:\.\d+)?) ?m ?(?:(\d+(?:\.\d+)?) ?s)?/g;

/** With N, S, E and W in place of other words for them. */
export function inEnglish(cell: string, letterO: ImportOptions['letterO']): string {
  if (ONLY_ENGLISH.test(cell)) return cell;
  // The s of 46d30m43s is no south, and the e of 4.6e1 no east.
  const text = cell.replace(WITH_UNITS, '$1 $2 $3');
  return text.replace(WORD, (word, at: number) => {
    const side = sideOf(word);
    const isExponent = word === 'e' && /^\de[+-]?\d+$/.test(text.slice(at - 1));
    return side && !isExponent ? letterOf(side, letterO) : word;
  });
}

const LANGUAGES = {
  west: /^(latitud|longitud|latitudine|longitudine|nombre|nome|nom|sitio|lugar|lieu|fecha|coordenadas?|coordonnees|descripcion|descricao|descrizione|ubicacion|commune|comune|comuna|municipio|altitud|punto|ponto|sur|sul|norte)$/,
  east: /^(breite|lange|laenge|breitengrad|langengrad|laengengrad|koordinaten?|beschreibung|bezeichnung|bemerkung|standort|hohe|ort|breedte|lengte|breedtegraad|lengtegraad|naam|plaats|omschrijving)$/,
};

/** What `O` stands for: the side that the other letters leave open, or else by the headers' language. */
export function meaningOfO(
  others: ReadonlySet<Side>,
  headers: readonly string[],
): ImportOptions['letterO'] {
  if (others.has('E') !== others.has('W')) return others.has('E') ? 'west' : 'east';
  const words = headers.flatMap(wordsOf);
  const [only, second] = (['west', 'east'] as const).filter((side) =>
    words.some((word) => LANGUAGES[side].test(word)),
  );
  return second ? undefined : only;
}
