import { WGS84_WKT, type Extent } from '../survey';
import { COMMENT_COLUMNS, COMMENTS_TABLE, NOTES_TABLE } from './columns';

export type Column = readonly [name: string, type: string];

const WGS84 = 4326;

export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const table = (name: string, columns: readonly Column[]): string =>
  `CREATE TABLE ${name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, ${columns
    .map(([column, type]) => `${quoteName(column)} ${type}`)
    .join(', ')});`;

/** A fixed time, so that the same notes give the same bytes. */
const LAST_CHANGE = "'2000-01-01T00:00:00.000Z'";

/**
 * An empty GeoPackage 1.2. GDAL and QGIS find the relation by its foreign key. They leave SQLite's
 * own enforcement of that off, so a trigger does the cascade.
 */
export const schemaFor = (noteColumns: readonly Column[], extent: Extent | undefined): string => `
  PRAGMA application_id = ${Buffer.from('GPKG').readInt32BE()};
  PRAGMA user_version = 10200;

  CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
    ('WGS 84', ${WGS84}, 'EPSG', ${WGS84}, '${WGS84_WKT}', NULL);

  CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
  INSERT INTO gpkg_contents VALUES
    ('${NOTES_TABLE}', 'features', '${NOTES_TABLE}', '', ${LAST_CHANGE},
      ${extent?.join(', ') ?? 'NULL, NULL, NULL, NULL'}, ${WGS84}),
    ('${COMMENTS_TABLE}', 'attributes', '${COMMENTS_TABLE}', '', ${LAST_CHANGE},
      NULL, NULL, NULL, NULL, NULL);

  CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
    srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
  INSERT INTO gpkg_geometry_columns VALUES ('${NOTES_TABLE}', 'geom', 'POINT', ${WGS84}, 0, 0);

  ${table(NOTES_TABLE, [['geom', 'POINT'], ...noteColumns])}
  ${table(COMMENTS_TABLE, Object.entries(COMMENT_COLUMNS))}
  CREATE INDEX comments_of_note ON ${COMMENTS_TABLE} (note_fid);

  CREATE TRIGGER comments_go_with_note AFTER DELETE ON ${NOTES_TABLE}
  BEGIN DELETE FROM ${COMMENTS_TABLE} WHERE note_fid = OLD.fid; END;

  CREATE TRIGGER comments_stay_as_said BEFORE UPDATE OF text, tags ON ${COMMENTS_TABLE}
  WHEN OLD.cairn_key IS NOT NULL AND (NEW.text IS NOT OLD.text OR NEW.tags IS NOT OLD.tags)
  BEGIN SELECT RAISE(ABORT, 'A comment in Cairn cannot be changed. Add another one.'); END;
`;

/** “GP”, version 0, little-endian with no envelope, the system, and then the point as WKB. */
export function pointBlob(x: number, y: number): Uint8Array {
  const blob = Buffer.alloc(29);
  blob.write('GP\x00\x01', 'latin1');
  blob.writeInt32LE(WGS84, 4);
  blob.write('\x01\x01', 8, 'latin1');
  blob.writeDoubleLE(x, 13);
  blob.writeDoubleLE(y, 21);
  return blob;
}
