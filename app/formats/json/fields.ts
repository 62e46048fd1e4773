import type { Tag } from '../../shared/notes/tags';
import { asText, isObject, type Json, type JsonObject } from '../text/json';

/** Programs put a feature's own attributes in a member with such a name. */
const WRAPPER = /^(tags|properties|attributes|fields)$/;

const isGeometry = (object: JsonObject): boolean =>
  typeof object.type === 'string' && Array.isArray(object.coordinates ?? object.geometries);

const isEmptyList = (value: Json | undefined): boolean =>
  Array.isArray(value) && value.length === 0;

/** An object's values, those of nested objects under keys like `location:name`. Lists stay JSON. */
export function flatten(object: JsonObject): Tag[] {
  const fields = new Map<string, string>();
  const add = (parent: JsonObject, path: string, shortPath: string): void => {
    const nested: [string, JsonObject][] = [];
    for (const name of Object.keys(parent)) {
      const value = parent[name];
      if (isObject(value) && !isGeometry(value)) nested.push([name, value]);
      else if (value !== null && !isEmptyList(value)) {
        let key = fields.has(shortPath + name) ? path + name : shortPath + name;
        while (fields.has(key)) key += '_';
        fields.set(key, asText(value) ?? '');
      }
    }
    for (const [name, child] of nested)
      add(child, `${path}${name}:`, WRAPPER.test(name) ? shortPath : `${shortPath}${name}:`);
  };
  add(object, '', '');
  return [...fields];
}
