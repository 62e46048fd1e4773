import type { Tag } from '../../shared/notes/tags';
import { keyForColumn as keyForLayerColumn } from '../exported-layers/geopackage/columns';
import { flatten } from '../json/fields';
import { identify } from '../notes-api/identity';
import { isVersionUrl } from '../notes-api/versions';
import { checkExportVersion, type Content, type DraftEvent } from '../records/draft';
import type { FieldRoles } from '../records/field-roles';
import { describeFields } from '../records/fields';
import { isUuid } from '../records/ids';
import { htmlToText } from '../text/html';
import { asObject, asText, isObject, JsonNumber, type Json, type JsonObject } from '../text/json';
import { keyForColumn } from './columns';

const API_MEMBERS =
  /^(id|version|(comment_|close_|reopen_)?url|date_created|status|closed_at|comments)$/;
const MEMBERS = /^(type|id|geometry|geometries|coordinates|bbox|crs|symbol)$/;
const UMAP_STYLE = /^_(umap|storage)_options(:|$)/;
const OSM_ELEMENT = /^(node|way|relation)\/[1-9]\d{0,17}$/;

/** What a feature says apart from its position. A property outranks the height or the layer's name. */
export function readContent(
  feature: JsonObject,
  roles?: FieldRoles,
  { height, layer }: { readonly height?: number; readonly layer?: string } = {},
): Content {
  const properties = asObject(feature.properties);
  const content = knownDialect(properties)?.(properties) ?? fromPlainFeature(feature, roles);
  const completed = <Part extends Pick<Content, 'tags'>>(part: Part): Part => {
    const tags = [...part.tags];
    if (height && !tags.some(([key]) => key === 'ele')) tags.push(['ele', String(height)]);
    if (layer && !tags.some(([key]) => key === 'folder')) tags.push(['folder', layer]);
    return { ...part, tags };
  };
  return { ...completed(content), knownBy: content.knownBy && completed(content.knownBy) };
}

function knownDialect(properties: JsonObject): ((properties: JsonObject) => Content) | undefined {
  // A point added to an export in a GIS has the column, but nothing in it.
  if (properties.cairn_id !== undefined) return fromExport;
  if (Array.isArray(properties.comments) && properties.date_created && properties.id)
    return fromNotesApi;
  return properties.client && isVersionUrl(asText(properties.url)) ? fromVersion : undefined;
}

/** None for an element of OpenStreetMap, whose `author` or `date` is that of the thing on the map. */
export function fieldsWithRoles(feature: JsonObject): Tag[] {
  const properties = asObject(feature.properties);
  const isOsm = sourceOf(feature)?.startsWith('osm-element:');
  return isOsm || knownDialect(properties) ? [] : fieldsOf(feature);
}

/** Cairn's GPX and KML have the same properties. */
export function fromExport(properties: JsonObject): Content {
  // A GIS has saved Cairn's GeoPackage as GeoJSON. A tag of that name would be text.
  const isFromLayer = properties.cairn_format instanceof JsonNumber;
  if (isFromLayer) checkExportVersion(asText(properties.cairn_format));
  const opening: DraftEvent = {
    action: 'opened',
    text: asText(properties.description) ?? '',
    name: asText(properties.author),
    uid: asText(properties.author_uid),
  };
  return {
    id: asText(properties.cairn_id),
    source: asText(properties.cairn_source),
    status: asText(properties.status),
    createdAt: asText(properties.created_at),
    closedAt: asText(properties.closed_at),
    tags: tagsOf(properties, isFromLayer ? keyForLayerColumn : keyForColumn),
    events: [opening, ...eventsOf(properties.comments)],
  };
}

function fromNotesApi(properties: JsonObject): Content {
  const isMember = (name: string): boolean =>
    API_MEMBERS.test(name) || (name === 'tags' && isObject(properties.tags));
  const others = tagsOf(properties, (name) => (isMember(name) ? undefined : name));
  return {
    ...identify(asText(properties.id), asText(properties.url)),
    status: asText(properties.status),
    createdAt: asText(properties.date_created),
    closedAt: asText(properties.closed_at),
    tags: [...tagsOf(asObject(properties.tags)), ...others],
    events: eventsOf(properties.comments),
  };
}

/** One entry of a Cairn server's history. */
function fromVersion(properties: JsonObject): Content {
  return {
    ...identify(asText(properties.id), asText(properties.url)),
    status: asText(properties.status),
    tags: tagsOf(asObject(properties.tags)),
    events: eventsOf([{ ...properties, action: 'opened', tags: null }]),
  };
}

function fromPlainFeature(feature: JsonObject, roles?: FieldRoles): Content {
  const [id, properties] = [asText(feature.id), asObject(feature.properties)];
  const [source, fields] = [sourceOf(feature), fieldsOf(feature)];
  const content = roles?.describe(fields) ?? describeFields(fields);
  const written = tagsOf(properties, (name) => (UMAP_STYLE.test(name) ? undefined : name));
  const isAsWritten =
    !roles?.hasAny &&
    written.length === fields.length &&
    written.every(([key, value], at) => key === fields[at]?.[0] && value === fields[at][1]);
  return {
    source,
    localId: id === asText(properties['@id']) ? undefined : id,
    ...content,
    knownBy: source || isAsWritten ? undefined : describeFields(written),
  };
}

/** Some programs put them beside the geometry. */
export function propertiesOf(feature: JsonObject): JsonObject {
  const own = feature.properties === undefined ? feature.attributes : feature.properties;
  if (own !== undefined) return asObject(own);
  return Object.fromEntries(Object.entries(feature).filter(([name]) => !MEMBERS.test(name)));
}

function fieldsOf(feature: JsonObject): Tag[] {
  const properties = propertiesOf(feature);
  // Converters from KML wrap a description that is HTML.
  const { '@type': type, value } = asObject(properties.description);
  const description = type === 'html' ? htmlToText(asText(value) ?? '') : undefined;
  return flatten(description ? { ...properties, description } : properties).filter(
    ([key]) => !UMAP_STYLE.test(key),
  );
}

const sourceOf = ({ id, properties }: JsonObject): string | undefined =>
  globalIdentity(asText(id)) ?? globalIdentity(asText(asObject(properties)['@id']));

function globalIdentity(id = ''): string | undefined {
  if (OSM_ELEMENT.test(id)) return `osm-element:${id}`;
  const uuid = id.replace(/^(urn:)?uuid:|^\{|\}$/g, '');
  return isUuid(uuid) ? `uuid:${uuid.toLowerCase()}` : undefined;
}

function tagsOf(object: JsonObject, keyFor?: (name: string) => string | undefined): Tag[] {
  const tags: Tag[] = [];
  for (const name of Object.keys(object)) {
    const key = keyFor ? keyFor(name) : name;
    const value = key === undefined ? undefined : asText(object[name]);
    if (key !== undefined && value !== undefined) tags.push([key, value]);
  }
  return tags;
}

function eventsOf(comments: Json | undefined): DraftEvent[] {
  const list = typeof comments === 'string' ? parseFlattened(comments) : (comments ?? []);
  return (Array.isArray(list) ? list : [list]).map((event): DraftEvent => {
    if (!isObject(event)) return { action: 'commented', text: asText(event) ?? '' };
    return {
      action: asText(event.action),
      text: asText(event.text) ?? '',
      name: asText(event.user),
      // A Cairn server's own user ids mean nothing elsewhere.
      uid: asText(event.client ? event.source_uid : event.uid),
      at: asText(event.date),
      tags: tagsOf(asObject(event.tags)),
      key: asText(event.key),
    };
  });
}

/** A GIS may save the list as a string of JSON. Any other string is one comment. */
function parseFlattened(text: string): Json {
  if (text.trim() === '') return [];
  try {
    const list: unknown = JSON.parse(text, (_key, value: unknown) =>
      typeof value === 'number' ? String(value) : value,
    );
    return Array.isArray(list) ? (list as Json[]) : text;
  } catch {
    return text;
  }
}
