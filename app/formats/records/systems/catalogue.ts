import type { ListedSystem } from '../../../shared/exchange/systems';
import { query } from '../../gdal/proj';
import type { Area } from './area';

/** The tables of PROJ's database that Cairn needs. */

export interface Entry extends ListedSystem {
  /** Older names and Esri's, one a line. */
  readonly aliases: string;
  readonly squareDegrees: number | null;
  readonly isProjected: 0 | 1;
  readonly isDeprecated: 0 | 1;
}

export interface DatumName {
  readonly code: string;
  readonly name: string;
  /** Where names clash, the lowest wins. */
  readonly rank: number;
}

export interface Shift extends Area {
  /** The names of two datums. */
  readonly source: string;
  readonly target: string;
  readonly metres: number | null;
  readonly needsGrid: 0 | 1;
}

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

const withExtent = (table: string, row: string): string => `
  JOIN usage u ON u.object_table_name = ${table} AND u.object_auth_name = ${row}.auth_name AND u.object_code = ${row}.code
  JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code`;

const BOX = 'e.west_lon AS west, e.south_lat AS south, e.east_lon AS east, e.north_lat AS north';

/** Keeps the answer, but not a failure. */
function kept<Row>(sql: string): () => Promise<Row[]> {
  let rows: Promise<Row[]> | undefined;
  return () =>
    (rows ??= query<Row>(sql).catch((error: unknown) => {
      rows = undefined;
      throw error;
    }));
}

/** EPSG's before Esri's, and current ones first. Systems on other planets are left out. */
export const entries = kept<Entry>(`
  WITH a AS MATERIALIZED (
    SELECT table_name, auth_name, code, group_concat(alt_name, char(10)) AS names
    FROM alias_name GROUP BY 1, 2, 3)
  SELECT c.auth_name || ':' || c.code AS code, c.name, coalesce(a.names, '') AS aliases,
    e.description AS area, (c.type = 'projected') + 0 AS isProjected,
    abs(e.east_lon - e.west_lon) * (e.north_lat - e.south_lat) AS squareDegrees, c.deprecated + 0 AS isDeprecated
  FROM crs_view c ${withExtent('c.table_name', 'c')}
  LEFT JOIN a ON a.table_name = c.table_name AND a.auth_name = c.auth_name AND a.code = c.code
  WHERE c.auth_name IN ('EPSG', 'ESRI') AND c.type IN ('projected', 'geographic 2D')
    AND NOT (c.auth_name = 'ESRI' AND e.name = 'Not specified')
  GROUP BY c.auth_name, c.code ORDER BY c.deprecated, c.auth_name, c.code + 0`);

export const datumNames = kept<DatumName>(`
  WITH c AS (SELECT * FROM geodetic_crs WHERE auth_name = 'EPSG' AND type LIKE 'geographic%'),
  flat AS (SELECT * FROM c WHERE type = 'geographic 2D' AND NOT deprecated),
  main AS (SELECT min(code) AS code, datum_code FROM flat GROUP BY datum_code)
  SELECT 'EPSG:' || code AS code, name, rank + 0 AS rank FROM (
    SELECT code, code || '' AS name, 0 AS rank FROM c
    UNION SELECT code, name, 1 FROM flat
    UNION SELECT main.code, d.name, 2 FROM main
      JOIN geodetic_datum d ON d.auth_name = 'EPSG' AND d.code = main.datum_code
    UNION SELECT flat.code, a.alt_name, 3 FROM flat
      JOIN alias_name a ON a.table_name = 'geodetic_crs' AND a.auth_name = 'EPSG' AND a.code = flat.code
      WHERE a.alt_name GLOB '*[A-Za-z]*'
    UNION SELECT main.code, a.alt_name, 3 FROM main
      JOIN alias_name a ON a.table_name = 'geodetic_datum' AND a.auth_name = 'EPSG' AND a.code = main.datum_code)
  ORDER BY rank`);

const datumOf = (end: 'source' | 'target'): string => `
  JOIN geodetic_crs ${end}_crs ON ${end}_crs.auth_name = o.${end}_crs_auth_name AND ${end}_crs.code = o.${end}_crs_code
  JOIN geodetic_datum ${end} ON ${end}.auth_name = ${end}_crs.datum_auth_name AND ${end}.code = ${end}_crs.datum_code`;

export const shifts = kept<Shift>(`
  SELECT source.name AS source, target.name AS target, o.accuracy + 0.0 AS metres, ${BOX},
    (o.table_name = 'grid_transformation' OR o.method_name LIKE '+proj%') + 0 AS needsGrid
  FROM coordinate_operation_view o ${datumOf('source')} ${datumOf('target')} ${withExtent('o.table_name', 'o')}
  WHERE NOT o.deprecated AND o.table_name != 'concatenated_operation'
    AND o.auth_name IN ('EPSG', 'ESRI', 'PROJ') AND source.name != target.name`);

/** For a .prj text, which has the name of a system but not its area. */
export async function areaNamed(name: string): Promise<Area | undefined> {
  const [area] = await query<Area>(`
    WITH c AS MATERIALIZED (SELECT * FROM crs_view WHERE name = ${literal(name)})
    SELECT ${BOX} FROM c ${withExtent('c.table_name', 'c')}
    WHERE e.west_lon IS NOT NULL ORDER BY c.deprecated LIMIT 1`);
  return area;
}

export async function utmCode(
  zone: number,
  isSouth: boolean,
  datum: number,
): Promise<string | undefined> {
  const [row] = await query<{ code: string }>(`
    SELECT 'EPSG:' || code AS code FROM projected_crs
    WHERE auth_name = 'EPSG' AND NOT deprecated AND geodetic_crs_code = ${datum}
      AND conversion_code = ${(isSouth ? 16_100 : 16_000) + zone} AND coordinate_system_code = 4400`);
  return row?.code;
}
