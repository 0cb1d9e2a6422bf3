import { expect, test } from 'vitest';
import { buildInline } from '../support/cases.ts';
import { bareEngine } from './support.ts';

// Each class has a `run` that one pass decides on, and whose `hit` is reachable either with that pass or without it.
const built = await buildInline(`args: -cp out/classes Folding
-- src/Cases.java --
import java.lang.invoke.*;
class Folding {
    static void run() { int two = 2; if (two * 3 == 7) hit(); }
    static void hit() {}
}
class Fields {
    static final int LEVEL = "x".hashCode();
    static void run() { if (LEVEL + 1 == 9) hit(); }
    static void hit() {}
}
enum Mode { ON, OFF }
class Switching {
    static void run() { switch (Mode.ON) { case OFF -> hit(); default -> {} } }
    static void hit() {}
}
class Intrinsic {
    static void run() { if ("text".isEmpty()) hit(); }
    static void hit() {}
}
class Handlers {
    static void run(int[] numbers) { try { numbers[0] = 1; } catch (IllegalStateException e) { hit(); } }
    static void main() { new IllegalStateException(); run(new int[1]); }
    static void hit() {}
}
class Inlining {
    static int twice(int n) { return n + n; }
    static void run() { if (twice(2) == 5) hit(); }
    static void hit() {}
}
class Cascade {
    static int key;
    static void run() { int k = key; if (k == 1) hit(); else if (k == 2) key = 0; else if (k == 3) key = 0; else if (k == 4) key = 0; }
    static void hit() {}
}
class Choice {
    static int a, b;
    static boolean both(int x, int y) { return x > 0 && y > 0; }
    static void run() { if (both(a, b)) hit(); }
    static void hit() {}
}
class Rereading {
    static Object held;
    static void run() { held = new Object(); if (held == null) hit(); }
    static void hit() {}
}
class Handle {
    static final VarHandle TASK;
    static {
        try { TASK = MethodHandles.lookup().findVarHandle(Handle.class, "task", Task.class); }
        catch (ReflectiveOperationException e) { throw new Error(e); }
    }
    static class Task { void go() {} }
    static class Stored extends Task { void go() { stored(); } }
    static class Other extends Task { void go() { hit(); } }
    Task task;
    static void run() { Handle it = new Handle(); new Other(); TASK.compareAndSet(it, null, new Stored()); it.task.go(); }
    static Object leaked;
    static void leak() { run(); leaked = TASK; }
    static void stored() {}
    static void hit() {}
}
class Dropped {
    static Object never;
    static void run() { if (never != null) outer(); }
    static Object outer() { return inner(); }
    static Object inner() { Unparsed.go(); return Parsed.VALUE; }
    static class Parsed { static final Object VALUE = new Object(); }
    static class Unparsed { static void go() { synchronized (Dropped.class) { never = never; } } }
}`);
const { hierarchyWith, solve } = await bareEngine(built);

/** Stands in for a builder that has initialized every class. */
function initialized(hierarchy) {
  const object = (type, value) => ({ type: hierarchy.get(type), contentsOf: () => [value], elements: () => [] });
  const statics = {
    LEVEL: 1,
    ON: object('Mode', 0),
    OFF: object('Mode', 1),
    $SwitchMap$Mode: object('int[]'),
    TASK: object('java.lang.invoke.VarHandleReferences$FieldInstanceReadWrite', null),
  };
  return {
    isInitialized: () => true,
    initialContents: ({ name }) => (name in statics ? [statics[name]] : undefined),
    calls: { 'java.lang.Enum': { ordinal: ({ arguments: [it] }) => ({ kind: 'returns', value: it.contentsOf()[0] }) } },
  };
}

function reachable(root, disabled = []) {
  const hierarchy = hierarchyWith();
  const { methods, classes } = solve(hierarchy, [hierarchy.findMethod(root)], {
    disabled,
    listeners: [initialized(hierarchy)],
  });
  return [...methods, ...classes].map(({ name }) => name);
}

test.for([
  ['canonicalizer', 'Folding#run'],
  ['constant-fold-load-field', 'Fields#run'],
  ['enum-switch', 'Switching#run'],
  ['invocation-plugins', 'Intrinsic#run'],
  ['exception-edges', 'Handlers#main'],
  ['inline-before-analysis', 'Inlining#run'],
  ['read-elimination', 'Rereading#run'],
  ['var-handle-access', 'Handle#run'],
])('%s removes code that is reachable without it', ([pass, root]) => {
  expect(reachable(root)).not.toContain('hit');
  expect(reachable(root, [pass])).toContain('hit');
});

test.for([
  ['if-to-switch', 'Cascade#run'],
  ['conditional-move', 'Choice#run'],
])('%s loses a predicate that holds code back without it', ([pass, root]) => {
  expect(reachable(root)).toContain('hit');
  expect(reachable(root, [pass])).not.toContain('hit');
});

test('a store through a VarHandle reaches the field, and a handle that escapes may store anything', () => {
  expect(reachable('Handle#run')).toContain('stored');
  expect(reachable('Handle#leak')).toContain('hit');
});

test('a class that an attempt to inline meets two calls deep is reachable, though the code is not', () => {
  const names = reachable('Dropped#run');
  expect(names).toContain('Dropped$Parsed');
  expect(names).not.toContain('outer');
  expect(reachable('Dropped#run', ['inline-before-analysis'])).not.toContain('Dropped$Parsed');
});
