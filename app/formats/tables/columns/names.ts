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

export const wordList = (words: string): string[] => words.trim().split(/\s+/).map(plainName);

/** Whole headers, in order of preference. */
export const ROLE_NAMES = {
  description:
    wordList(`description desc note notes text comment remarks remark comments opening_comment
    beschreibung bemerkung bemerkungen notiz kommentar descripción descrição descrizione omschrijving
    beschrijving opis popis remarque commentaire observaciones observações описание примечание 描述
    说明 备注 説明 備考 설명`),
  /** A name stands in for a description, and stays a tag. */
  name: wordList('name title nom nombre nome naam nazwa titel название 名称 名前 이름'),
  status: wordList('status note_status state statut estado stato статус 状态'),
  created: wordList(`created_at opened_at date_created created created_on creation_date created_date
    submission_date submission_time timestamp datetime date datum erstellt fecha data дата 日期 日付
    날짜 time`),
  author:
    wordList(`author created_by opened_by opened_by_username submitter_name submitted_by username
    user surveyor observer recorded_by autor auteur autore erfasser автор 作者`),
  id: wordList('meta_root_uuid root_uuid uuid instance_id meta_instance_id global_id guid key id'),
  osmId: wordList('osm_note_id osm_note note_id'),
  closedAt: wordList('closed_at date_closed closed_on'),
  closedBy: wordList('closed_by closed_by_username'),
  closingText: wordList('closing_comment'),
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
