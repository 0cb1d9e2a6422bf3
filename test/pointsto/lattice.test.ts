import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lattice, MAX_TYPES, NOTHING, NULL, SATURATED } from '../../analyzer/pointsto/lattice.ts';
import { fuzz } from '../support/fuzz.ts';

const lattice = new Lattice();
const typeIds = fc.array(fc.nat(40), { maxLength: 18 });
const stateOf = (ids) => ids.reduce((state, id) => lattice.union(state, lattice.ofType(id)), NOTHING);

function membersOf(state) {
  const ids = [];
  for (let rest = state; lattice.hasTypes(rest); rest = lattice.rest(rest)) ids.unshift(lattice.last(rest));
  return ids;
}

test('a union is the union of the sets, until it saturates', () => {
  const property = fc.property(typeIds, typeIds, (a, b) => {
    const expected = [...new Set([...a, ...b])].sort((x, y) => x - y);
    const union = lattice.union(stateOf(a), stateOf(b));
    if (expected.length > MAX_TYPES) expect(union).toBe(SATURATED);
    else expect(membersOf(union)).toEqual(expected);
    expect(lattice.union(stateOf(b), stateOf(a))).toBe(union);
  });
  fc.assert(property, fuzz(500));
});

test('a filter gives the same state as the set that it leaves, without null', () => {
  const isEven = (id) => id % 2 === 0;
  const property = fc.property(typeIds, (ids) => {
    expect(lattice.filter(lattice.union(stateOf(ids), NULL), isEven)).toBe(stateOf(ids.filter(isEven)));
  });
  fc.assert(property, fuzz(500));
});

test('one constant stays a constant, and two saturate', () => {
  expect(lattice.numberOf(lattice.union(lattice.ofNumber(-7), lattice.ofNumber(-7)))).toBe(-7);
  expect(lattice.union(lattice.ofNumber(0), lattice.ofNumber(1))).toBe(SATURATED);
  expect(lattice.numberOf(lattice.ofType(7))).toBeUndefined();
});
