import { FormatError } from '../error';
import type { Reader } from '../format';
import { isJson, outlineOf } from './outline';

// The readers are loaded on use, so that reading another format does not wait for them.

const ESRI_FEATURES =
  /^((\.operationalLayers\[\]\.featureCollection)?\.layers\[\])?(\.featureSet)?\.(features|results)\[\]\.(attributes|geometry\.(x|paths|rings|points))$|^(\[\])?\.geometry\.(x|paths|rings|points)$/;

export const esriReader: Reader = {
  name: 'Esri JSON',
  extensions: [],
  recognises({ head }): boolean {
    const outline = outlineOf(head);
    if (outline.has(/^(\[\])?\.type=Feature/i)) return false;
    const isPlaced = outline.has(/\.geometry$/);
    return outline.has(/^\.geometryType$/) || (isPlaced && outline.has(ESRI_FEATURES));
  },
  async *read(source, intake): AsyncGenerator<void> {
    yield* (await import('./esri')).readEsri(source, intake);
  },
};

/** A collection, or one feature or a list of them, or the same of bare geometries. */
function isGeoJson(head: string): boolean {
  const outline = outlineOf(head);
  const has = (path: string): boolean => outline.has(new RegExp(`^(\\[\\])?\\.${path}$`, 'i'));
  return (
    has('type=\\s*(umap|feature|featurecollection|topology)\\s*') ||
    has('features\\[\\]\\.(type=feature|properties)') ||
    (has('geometry') && has('properties')) ||
    (has('type=(multi)?(point|linestring|polygon)') && has('coordinates')) ||
    has('geometries') ||
    !outline.has(/./)
  );
}

/** Comments, a fence of Markdown, or the start of a script that holds the JSON. */
const WRAPPING =
  /^(?:(?:\/\/|#|```).*[\r\n]\s*|\/\*(?:(?!\*\/)[^])*\*\/\s*){0,99}?(?:(?:var|let|const) \w+ ?= ?|[\w.]+\()?(?=[{[]\s*["{])/;

const isWrapped = (head: string): boolean => Boolean(WRAPPING.exec(head.slice(0, 5000))?.[0]);

export const plainJsonReader: Reader = {
  name: 'JSON',
  extensions: [],
  recognises: ({ head }) =>
    isJson(head) ? /^\[\s*\[/.test(head) || !isGeoJson(head) : isWrapped(head),
  async *read(source, intake): AsyncGenerator<void> {
    if (!isJson(source.head))
      throw new FormatError(
        'The file has JSON within a script or after a comment. Remove all that stands before and after the JSON.',
      );
    yield* (await import('./plain')).readPlainJson(source, intake);
  },
};
