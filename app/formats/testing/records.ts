import fc from 'fast-check';
import type { NoteRecord } from '../../shared/exchange/record';
import { STATUS_ACTIONS, STATUSES } from '../../shared/notes/note';
import { toTags } from '../../shared/notes/tags';
import { cleanText } from '../../shared/notes/text';

const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
const awkward = fc.constantFrom(
  ...'\r\n\t &<>"\'\\\u0085\u2028\uFEFF',
  ']]>',
  '\r\n',
  '"crs"',
  '<hr/>',
  '&amp;',
);
const unit = fc.oneof(awkward, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }));
const text = (minLength = 0) => fc.string({ unit, minLength }).map(cleanText);
const reserved = ['__proto__', 'description', 'Status', 'comments', 'cairn_id', 'tag:status', '7'];
const key = fc.oneof(
  text(1),
  fc.constantFrom(...reserved, 'id', 'crs', 'date_created', 'tags', 'name', 'cairn_format'),
);
const tags = (minLength = 0) => fc.array(fc.tuple(key, text(1)), { minLength }).map(toTags);
const attribution = {
  name: optional(text()),
  uid: optional(fc.maxSafeInteger()),
  at: optional(fc.integer({ min: -62_135_596_800_000, max: 253_402_300_799_999 })),
};
const event = fc.record({
  ...attribution,
  action: fc.constantFrom('commented' as const, ...STATUS_ACTIONS),
  text: text(),
  tags: optional(tags(1)),
  key: optional(fc.uuid()),
});
/** Any note, with the texts and keys that formats trip over. */
export const anyRecord: fc.Arbitrary<NoteRecord> = fc.record({
  id: fc.uuid(),
  source: optional(fc.oneof(text(1), fc.constantFrom('osm:71', 'osm:007', 'osm:-1'))),
  status: fc.constantFrom(...STATUSES),
  description: text(),
  lat: fc.integer({ min: -9e8, max: 9e8 }),
  lon: fc.integer({ min: -18e8, max: 18e8 - 1 }),
  tags: tags(),
  opened: fc.record(attribution),
  events: fc.array(event, { maxLength: 4 }),
});
