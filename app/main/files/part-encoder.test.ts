import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_PART_EDITS } from '../../shared/changes/parts';
import { PartEncoder } from './part-encoder';

function encode(edits) {
  const encoder = new PartEncoder();
  const parts = [...edits.map((edit) => encoder.add(edit)), encoder.flush()].filter(Boolean);
  return parts.map((part) => Buffer.from(part).toString('latin1'));
}

it('writes ASCII that parses to what JSON.stringify would give', () => {
  const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const value = fc.oneof(fc.jsonValue(), fc.string({ unit }), fc.constant([undefined]));
  const edit = fc.record({ absent: fc.constant(undefined), value, 'a"\\é': value });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1 }), (edits) => {
      const [part] = encode(edits);
      expect(part).toMatch(/^[ -~]+$/);
      expect(JSON.parse(part)).toEqual(JSON.parse(JSON.stringify(edits)));
    }),
    { seed: 1 },
  );
});

it('ends a part by count or by length, and grows for a long text', () => {
  const lengths = (edits) => encode(edits).map((part) => JSON.parse(part).length);
  expect(lengths(Array(MAX_PART_EDITS + 1).fill({}))).toEqual([MAX_PART_EDITS, 1]);
  const long = { text: 'я'.repeat(65_535) };
  expect(lengths(Array(4).fill(long))).toEqual([3, 1]);
  expect(JSON.parse(encode([long])[0])).toEqual([long]);
});
