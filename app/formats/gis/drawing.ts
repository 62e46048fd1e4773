import { asText, type Json, type JsonObject } from '../text/json';

/** GDAL resolves these only in paragraphs. */
const unescaped = (value: Json | undefined): string | undefined =>
  asText(value)?.replace(/\\U\+([\da-f]{4})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );

/** What an entity of a DXF says, without how it is drawn. A block's attributes come as `TAG value`. */
export function drawingFields({ Layer, Text, BlockName, BlockAttributes }: JsonObject): JsonObject {
  const attributes = (Array.isArray(BlockAttributes) ? BlockAttributes : []).map((attribute) => {
    const [, tag = '', value = ''] = /^(\S*) ?(.*)$/s.exec(unescaped(attribute) ?? '') ?? [];
    return [tag, value || null] as const;
  });
  return {
    layer: unescaped(Layer),
    text: unescaped(Text),
    block: unescaped(BlockName),
    ...Object.fromEntries(attributes),
  };
}
