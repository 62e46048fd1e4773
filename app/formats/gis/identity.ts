import { isUuid } from '../records/ids';
import type { Json, JsonObject } from '../text/json';

const OWN_ID = /^(uuid|guid|global_?id|id)$/i;

export function asUuid(value: Json | undefined): string | undefined {
  if (typeof value !== 'string' || value.length < 36) return undefined;
  const uuid = value.replace(/^\{|\}$/g, '');
  return isUuid(uuid) ? uuid.toLowerCase() : undefined;
}

/** The UUID that stands for a feature itself, and not for one that it refers to. */
export function ownUuid(properties: JsonObject): string | undefined {
  for (const name in properties) {
    const uuid = asUuid(properties[name]);
    if (uuid !== undefined && OWN_ID.test(name)) return uuid;
  }
  return undefined;
}
