import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, unpack } from '../../cli/report/packing.ts';
import { fuzz } from '../support/fuzz.ts';

const long = (item) => fc.array(item, { minLength: 250, maxLength: 270, size: 'max' });
const integer = fc.integer({ min: -(2 ** 30) + 1, max: 2 ** 30 - 1 });
const row = fc.record(
  { id: integer, name: fc.string(), inner: fc.record({ on: fc.boolean() }) },
  { requiredKeys: ['id'] },
);
const lists = fc.oneof(
  long(integer),
  long(integer).map((values) => values.toSorted((a, b) => a - b)),
  long(fc.maxSafeInteger()),
  long(row),
  long(fc.record({ value: fc.option(integer) })),
  long(fc.array(integer, { maxLength: 1 })),
);

test('what is packed comes back as its JSON would', () => {
  const value = fc.record({ lists: fc.array(lists, { maxLength: 3 }), $table: fc.string(), $integers: fc.string() });
  fc.assert(
    fc.property(value, (original) => {
      expect(unpack(Buffer.concat(pack(original)))).toStrictEqual(JSON.parse(JSON.stringify(original)));
    }),
    fuzz(40),
  );
});
