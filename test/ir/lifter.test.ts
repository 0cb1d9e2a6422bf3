import { describe, expect, test } from 'vitest';
import { isInvoke, Kind, kindOfLetter, Op } from '../../analyzer/ir/instructions.ts';
import { irOf } from '../../analyzer/ir/ir-of.ts';
import { printIr } from '../../analyzer/ir/printer.ts';
import { splitDescriptor } from '../../model/descriptors.ts';
import { bareEngine } from '../pointsto/support.ts';
import { buildInline } from '../support/cases.ts';

const built = await buildInline(`args: -cp out/classes Sample
-- src/Sample.java --
class Sample {
    long total;
    long[] counts;
    static int loop(String[] names, Object untouched) {
        int sum = 0;
        for (int i = 0; i < names.length; i++) { String dead = names[i]; sum += 2; }
        return sum + untouched.hashCode();
    }
    static Object guarded(Object a, Object b) {
        Object last = a;
        try { a.toString(); last = b; b.toString(); }
        catch (IllegalStateException | ArithmeticException e) { return last; }
        return null;
    }
    long wide(int i) { return total = counts[i]++; }
    static Runnable dynamic(String name, long n) { return n > 1 ? () -> name.length() : ("n=" + n + name)::trim; }
    static int choose(int key) { switch (key) { case 1: case 7: return 10; default: return 20; } }
}`);
const { program, hierarchyWith } = await bareEngine(built);
const hierarchy = hierarchyWith();

const printed = (name) => `\n${printIr(irOf(hierarchy.findMethod(`Sample#${name}`)))}\n`;

test('a loop has phis only for the locals that it changes and that are read', () => {
  expect(printed('loop')).toMatchInlineSnapshot(`
    "
    b0:
      v0 = Parameter 0
      v1 = Parameter 1
      v2 = Number 0
      v3 = Number 0
      Goto b1
    b1:
      v16 = Phi b0: v2, b2: v9
      v17 = Phi b0: v3, b2: v11
      v5 = ArrayLength v0
      If v17 >= v5 then b3 else b2
    b2:
      v7 = LoadElement v0, v17
      v8 = Number 2
      v9 = Add v16, v8
      v10 = Number 1
      v11 = Add v17, v10
      Goto b1
    b3:
      v13 = InvokeVirtual java.lang.Object#hashCode v1
      v14 = Add v16, v13
      Return v14
    "
  `);
});

test('a handler sees the locals as they are at each instruction that throws', () => {
  expect(printed('guarded')).toMatchInlineSnapshot(`
    "
    b0:
      v0 = Parameter 0
      v1 = Parameter 1
      Goto b1
    b1: catch b5, b6
      v3 = InvokeVirtual java.lang.Object#toString v0
      Goto b2
    b2: catch b5, b6
      v5 = InvokeVirtual java.lang.Object#toString v1
      Goto b3
    b3:
      Goto b4
    b4:
      v8 = Null
      Return v8
    b5:
      v15 = Phi b1: v0, b2: v1
      v10 = Catch java.lang.IllegalStateException
      Goto b7
    b6:
      v16 = Phi b1: v0, b2: v1
      v12 = Catch java.lang.ArithmeticException
      Goto b7
    b7:
      v17 = Phi b5: v15, b6: v16
      Return v17
    "
  `);
});

test('stack shuffles count a long as two words', () => {
  expect(printed('wide')).toMatchInlineSnapshot(`
    "
    b0:
      v0 = Parameter 0
      v1 = Parameter 1
      v2 = GetField Sample#counts v0
      v3 = LoadElement v2, v1
      v4 = Number 1
      v5 = Add v3, v4
      StoreElement v2, v1, v5
      PutField Sample#total v0, v3
      Return v3
    "
  `);
});

test('invokedynamic is lowered, and a jump on lcmp compares the longs', () => {
  expect(printed('dynamic')).toMatchInlineSnapshot(`
    "
    b0:
      v0 = Parameter 0
      v1 = Parameter 1
      v2 = Number 1
      v3 = Compare v1, v2
      If v1 <= v2 then b2 else b1
    b1:
      v5 = Lambda Sample#lambda$dynamic$0 v0
      Goto b3
    b2:
      v7 = Concat "n=", v1, v0
      v8 = InvokeStatic java.util.Objects#requireNonNull v7
      v9 = Lambda java.lang.String#trim v7
      Goto b3
    b3:
      v12 = Phi b1: v5, b2: v9
      Return v12
    "
  `);
});

test('a switch has each successor once', () => {
  expect(printed('choose')).toMatchInlineSnapshot(`
    "
    b0:
      v0 = Parameter 0
      Switch v0, 1: b1, 7: b1, else b2
    b1:
      v2 = Number 10
      Return v2
    b2:
      v4 = Number 20
      Return v4
    "
  `);
  expect(irOf(hierarchy.findMethod('Sample#choose')).successors(0)).toHaveLength(2);
});

describe("on the JDK's own code", () => {
  const base = program.sourceOf('java.lang.Object').container;
  const methods = [...base.names()]
    .filter((name) => /^java\/(util\/concurrent|math|time)\/\w+\.class$/.test(name))
    .flatMap((name) => hierarchy.get(name.slice(0, -'.class'.length).replaceAll('/', '.')).methods)
    .filter((method) => method.definition.code);

  test('each definition dominates its uses, and each argument has the kind of its parameter', () => {
    expect(methods.length).toBeGreaterThan(3000);
    expect(methods.filter((method) => !isWellFormed(irOf(method))).map(String)).toEqual([]);
  });
});

function isWellFormed(ir) {
  const dominates = dominanceOf(ir);
  for (let value = 0; value < ir.valueCount; value++) {
    const block = ir.blockOf(value);
    const isPhi = ir.op(value) === Op.Phi;
    const operands = ir.operands(value);
    const usedIn = (i) => (isPhi ? ir.predecessors(block)[i] : block);
    if (ir.op(value) === Op.Undefined) return false;
    if (!operands.every((operand, i) => dominates(ir.blockOf(operand), usedIn(i)))) return false;
    if (isPhi && (new Set(operands).size < 2 || operands.some((it) => ir.kind(it) !== ir.kind(value)))) return false;
    if (!isInvoke(ir.op(value))) continue;
    const kinds = splitDescriptor(ir.member(value).descriptor).map((type) => kindOfLetter(type.charCodeAt(0)));
    if (ir.op(value) !== Op.InvokeStatic) kinds.unshift(Kind.Reference);
    if (String(kinds) !== String([...operands, value].map((it) => ir.kind(it)))) return false;
  }
  return true;
}

/** A block dominates those that cannot be reached without it. */
function dominanceOf(ir) {
  const reachedWithout = [];
  return (dominator, block) => {
    if (!reachedWithout[dominator]) {
      const reached = new Set(dominator === 0 ? [] : [0]);
      for (const from of reached) {
        for (const to of [...ir.successors(from), ...ir.landingPads(from)]) if (to !== dominator) reached.add(to);
      }
      reachedWithout[dominator] = reached;
    }
    return !reachedWithout[dominator].has(block);
  };
}
