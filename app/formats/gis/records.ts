import type { Geometry } from 'geojson';
import type { GdalSession } from '../gdal/session';
import type { Feature, Field } from '../gdal/types';
import { quote } from '../records/draft';
import { JsonNumber, type Json, type JsonObject } from '../text/json';
import { drawingFields } from './drawing';
import { findDecoder, type Decode, type User } from './encoding';
import { DXF } from './kinds';
import type { OpenLayer } from './open';

/** A feature or a row, with its text decoded. */
export interface LayerRecord {
  /** GDAL's FID. */
  readonly id?: number;
  readonly geometry: Geometry | null;
  readonly properties: JsonObject;
}

/** JSON's numbers are exact only to 2^53. */
const EXACT_NUMBERS = ['-mapFieldType', 'Integer64=String,Integer64List=StringList'];

function toJson(value: unknown, decode: Decode): Json {
  // Some formats have no other way to say that a value is missing.
  if (typeof value === 'string') return value === '' ? null : decode(value);
  if (typeof value === 'number') return new JsonNumber(String(value));
  if (typeof value === 'boolean' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => toJson(item, decode));
  const members = Object.entries(value as object);
  return Object.fromEntries(members.map(([key, item]) => [decode(key), toJson(item, decode)]));
}

const isBinary = ({ type }: Field): boolean => type === 'Binary';

/** One layer's records, which can be gone through any number of times. */
export class LayerRecords {
  private constructor(
    private readonly gdal: GdalSession,
    readonly layer: OpenLayer,
    private readonly decode: Decode,
  ) {}

  static async open(gdal: GdalSession, layer: OpenLayer, user: User): Promise<LayerRecords> {
    const raw = new LayerRecords(gdal, layer, (text) => text);
    const decode = await findDecoder(layer.text, () => raw.texts(), user);
    for (const { name } of layer.fields.filter(isBinary))
      user.finding(`The field ${quote(name)} holds binary data, and was left out.`);
    return new LayerRecords(gdal, layer, decode);
  }

  get fieldNames(): string[] {
    return this.layer.fields.filter((one) => !isBinary(one)).map(({ name }) => this.decode(name));
  }

  async *batches(): AsyncGenerator<LayerRecord[]> {
    const { fields, set } = this.layer;
    const binary = fields.filter(isBinary).map(({ name }) => [name, null] as const);
    for await (const features of this.features())
      yield features.map(({ id, geometry, properties: given }) => {
        const kept = binary.length > 0 ? { ...given, ...Object.fromEntries(binary) } : given;
        const properties = toJson(kept, this.decode) as JsonObject;
        return {
          id,
          geometry,
          properties: set.kind === DXF ? drawingFields(properties) : properties,
        };
      });
  }

  private features(flags: readonly string[] = []): AsyncGenerator<Feature[]> {
    const { dataset, name } = this.layer;
    return this.gdal.features(dataset, { layer: name, flags: [...EXACT_NUMBERS, ...flags] });
  }

  private async *texts(): AsyncGenerator<string[]> {
    yield this.fieldNames;
    for await (const features of this.features(['-nlt', 'NONE']))
      yield features.flatMap(({ properties }) =>
        Object.values(properties)
          .flat()
          .filter((value) => typeof value === 'string'),
      );
  }
}
