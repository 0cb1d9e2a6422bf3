import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildInline } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { bareEngine } from './support.ts';

const built = await buildInline(`args: -cp out/classes Sample
-- src/Sample.java --
public record Sample(long count, String[] names) {
    static int seen;
    public static void main(String[] args) {
        Object value = new Sample(args.length * 3L, new String[] {"a", null});
        for (int i = 0; i < args.length; i++) {
            try { seen += switch (value) { case Sample s when s.count > 1 -> 1; case String s -> 2; default -> i; }; }
            catch (IllegalStateException e) { value = "at " + i + e; }
            finally { Runnable later = () -> seen = args[0].length(); later.run(); }
            switch (seen) { case 1, 2, 3 -> value = new int[2][i]; case 900 -> value = null; default -> {} }
        }
    }
}`);
const engine = await bareEngine(built);
const original = engine.bytesOf('Sample');

function solve(bytes) {
  const hierarchy = engine.hierarchyWith({ Sample: bytes });
  return engine.solve(hierarchy, hierarchy.find('Sample')?.methods ?? []);
}

test('the whole sample is translated', () => {
  expect(solve(original).methods.map(({ name }) => name)).toContain('lambda$main$0');
});

test('damaged bytes never crash or hang the engine', () => {
  const changes = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.property(changes, (pairs) => {
    const bytes = Buffer.from(original);
    for (const [at, value] of pairs) bytes[at] = value;
    expect(() => solve(bytes).forEachStep(() => {})).not.toThrow();
  });
  fc.assert(property, fuzz(500));
});
