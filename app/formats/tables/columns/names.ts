export type Axis = 'lat' | 'lon';

/** Without case, accents and punctuation: `GPS_Länge (°)` gives `gps` and `lange`. */
export const wordsOf = (header: string): string[] =>
  header
    .slice(-300)
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .replace(/(\p{Ll}{2})(?=\p{Lu}\p{Ll}|[XY]\b)/gu, '$1 ')
    .toLowerCase()
    .replace(
      /(?:vi|kinh) đo|[纬緯经經経]度|[北南][纬緯]|[东東西][经經経]/g,
      (word) => ` ${word.replace(' ', '')} `,
    )
    .match(/[\p{L}\p{M}]+|\d+/gu) ?? [];

/** The same for any way of writing a header's words. */
export const plainName = (header: string): string => wordsOf(header).join('');

const list = (words: string): string[] => words.trim().split(/\s+/).map(plainName);

const CERTAIN: Record<Axis, ReadonlySet<string>> = {
  lat: new Set(
    list(`lat latitude lattitude latitud latitudine latitudo latdd latdeg declat ddlat gpslat
      gpslatitude decimallatitude ylat breitengrad breedtegraad breddegrad breiddegrad breddgrad
      leveysaste enlem lintang szélesség platuma широта πλάτος 纬度 緯度 北纬 北緯 위도 viđo
      ละติจูด अक्षांश العرض`),
  ),
  lon: new Set(
    list(`lon lng long longitude longtitude longitud longitudine longitudo londd longdd londeg
      declon declong ddlon gpslon gpslong gpslongitude decimallongitude xlon xlong längengrad
      laengengrad lengtegraad lengdegrad længdegrad längdgrad pituusaste boylam bujur hosszúság
      ilguma долгота довгота μήκος 经度 經度 経度 东经 東經 東経 경도 kinhđo ลองจิจูด देशांतर
      देशान्तर الطول`),
  ),
};

/** These also name a width, a length or a grid's axis. */
const POSSIBLE: Record<Axis, ReadonlySet<string>> = {
  lat: new Set(
    list(`y ycoord ycoordinate coordy pointy ypos posy utmy utmn north northing northings nord norte
      hochwert nordwert breite breedte szerokość šířka širina רוחב عرض`),
  ),
  lon: new Set(
    list(`x xcoord xcoordinate coordx pointx xpos posx utmx utme east easting eastings ost est este
      leste rechtswert ostwert länge laenge lengte długość délka dĺžka dolžina dužina אורך طول`),
  ),
};

export interface AxisName {
  readonly axis: Axis;
  readonly isCertain: boolean;
  /** The header's other words, which the two columns of a pair share. */
  readonly stem: string;
}

/** In the order that the header has them. */
export function axesNamedIn(header: string): AxisName[] {
  const words = wordsOf(header);
  for (const names of [CERTAIN, POSSIBLE]) {
    const found = words.flatMap((word, index): AxisName[] => {
      const axis = (['lat', 'lon'] as const).find((one) => names[one].has(word));
      if (!axis) return [];
      const others = words.toSpliced(index, 1).filter((other) => !/^[nsewxy]$/.test(other));
      return [{ axis, isCertain: names === CERTAIN, stem: others.join(' ') }];
    });
    if (found.length > 0) return found;
  }
  return [];
}

/** The last name counts, since Kobo puts the whole question, which may name both, before it. */
export const axisOf = (header: string): AxisName | undefined => axesNamedIn(header).at(-1);

const POSITION =
  /wkt|geom|geopoint|geoloc|coord|koord|posi[tcz]|loca[tlc]|ubicacion|standort|gps|^(point|geo|latlo?ng?|lo?ng?lat|xy)$|координат|坐标|座標|位置|좌표/;

export const isPositionName = (header: string): boolean =>
  POSITION.test(plainName(header)) ||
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

/** Whole headers, in order of preference. */
export const ROLE_NAMES = {
  description:
    list(`description desc note notes text comment remarks remark comments opening_comment
    beschreibung bemerkung bemerkungen notiz kommentar descripción descrição descrizione omschrijving
    beschrijving opis popis remarque commentaire observaciones observações описание примечание 描述
    说明 备注 説明 備考 설명`),
  /** A name stands in for a description, and stays a tag. */
  name: list('name title nom nombre nome naam nazwa titel название 名称 名前 이름'),
  status: list('status note_status state statut estado stato статус 状态'),
  created: list(`created_at opened_at date_created created created_on creation_date created_date
    submission_date submission_time timestamp datetime date datum erstellt fecha data дата 日期 日付
    날짜 time`),
  author: list(`author created_by opened_by opened_by_username submitter_name submitted_by username
    user surveyor observer recorded_by autor auteur autore erfasser автор 作者`),
  id: list('meta_root_uuid root_uuid uuid instance_id meta_instance_id global_id guid key id'),
  osmId: list('osm_note_id osm_note note_id'),
  closedAt: list('closed_at date_closed closed_on'),
  closedBy: list('closed_by closed_by_username'),
  closingText: list('closing_comment'),
  crs: list('crs epsg srid srs epsg_code'),
} as const;

/** The columns with one of the names, the most fitting first. */
export function columnsNamed(headers: readonly string[], names: readonly string[]): number[] {
  const plain = headers.map(plainName);
  return names.flatMap((name) => plain.flatMap((one, column) => (one === name ? [column] : [])));
}

/** A header as the user gave it: exactly, or else in any case and spacing. */
export function findColumn(headers: readonly string[], name: string): number | undefined {
  const column = headers.indexOf(name);
  if (column >= 0) return column;
  return plainName(name) === '' ? undefined : columnsNamed(headers, [plainName(name)])[0];
}
