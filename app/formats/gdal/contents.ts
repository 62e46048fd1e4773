import type { Contents, Layer } from './types';

interface StatedSystem {
  readonly wkt: string;
  readonly projjson?: {
    readonly id?: { readonly authority: string; readonly code: number | string };
  };
}

interface StatedLayer extends Pick<Layer, 'name' | 'featureCount' | 'fields'> {
  readonly fidColumnName?: string;
  readonly metadata?: Layer['metadata'];
  readonly geometryFields: readonly {
    readonly type: string;
    readonly coordinateSystem?: StatedSystem | null;
  }[];
}

/** What a GeoPackage has in place of no system. */
const UNDEFINED = /^\w+\["Undefined (geographic |Cartesian )?SRS"/i;

function nameOf(system: StatedSystem | null | undefined): string | undefined {
  if (!system || UNDEFINED.test(system.wkt)) return undefined;
  const id = system.projjson?.id;
  return id && /^(EPSG|ESRI)$/.test(id.authority) ? `${id.authority}:${id.code}` : system.wkt;
}

/** Takes the output of `ogrinfo -json`. */
export function parseContents(json: string): Contents {
  const stated = JSON.parse(json) as Partial<Omit<Contents, 'layers'> & { layers: StatedLayer[] }>;
  const { layers = [], domains = {}, relationships = {} } = stated;
  return {
    layers: layers.map(({ geometryFields: [geometry], ...layer }) => ({
      name: layer.name,
      geometryType: geometry?.type,
      crs: nameOf(geometry?.coordinateSystem),
      featureCount: layer.featureCount,
      fidColumn: layer.fidColumnName,
      fields: layer.fields,
      metadata: layer.metadata ?? {},
    })),
    domains,
    relationships,
  };
}
