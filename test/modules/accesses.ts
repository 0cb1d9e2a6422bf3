/**
 * A generated program in which every module makes accesses to every other. Each access is a class of its own, with a
 * target package of its own, so that neither `java` nor a finding can confuse two of them.
 */
import fc from 'fast-check';
import { ALL_UNNAMED } from '../../model/module.ts';
import type { ModuleSpec } from './module-jar.ts';

/** The last one is on the class path. */
export const PARTS = ['a', 'b', 'c', 'd', 'e', 'f', 'loose'];
export const NAMED = PARTS.slice(0, -1);
export const moduleOf = (part: string) => (NAMED.includes(part) ? part : ALL_UNNAMED);

/** Bodies of a method that returns true if the access works. `P` is the target package, and `DIR` its folder. */
const TYPE = 'Class.forName("P.T")';
const NEED_READABILITY = {
  call: 'return P.T.call() != null;',
  field: 'return P.T.shared != null;',
  allocation: 'return new P.T() != null;',
  literal: 'return P.T.class != null;',
  array: 'return new P.T[1][1] != null;',
  test: 'return !(System.getProperties().get("java.home") instanceof P.T);',
  handler:
    'try { return Integer.parseInt("") > 0; } catch (P.T e) { return false; } catch (Exception e) { return true; }',
  superclass: 'class Sub extends P.T {} class Below extends Sub {} return (Object) new Below() != null;',
  superinterface: 'class Sub implements P.T.I { public void run() {} } return (Object) new Sub() != null;',
  'subclass by name': 'class Sub extends P.T {} return Class.forName("SELF$1Sub") != null;',
  lambda: 'P.T.I lambda = () -> {}; return lambda != null;',
  'lambda parameter': 'java.util.function.Function<P.T, Object> f = t -> 1; return f != null;',
  handle: `return MethodHandles.lookup().findStatic(${TYPE}, "call", MethodType.methodType(Object.class)) != null;`,
  'private lookup': `return MethodHandles.privateLookupIn(${TYPE}, MethodHandles.lookup()) != null;`,
};
const NEED_NO_READABILITY = {
  invoke: `return ${TYPE}.getMethod("call").invoke(null) != null;`,
  newInstance: `return ${TYPE}.getConstructor().newInstance() != null;`,
  get: `return ${TYPE}.getField("shared").get(null) != null;`,
  'unlock public': `${TYPE}.getMethod("call").setAccessible(true); return true;`,
  'unlock private': `var f = ${TYPE}.getDeclaredField("secret"); f.setAccessible(true); return f.get(null) != null;`,
  'resource by its class': `return ${TYPE}.getResource("r.txt") != null;`,
  'resource by its module': `return ${TYPE}.getModule().getResourceAsStream("DIR/r.txt") != null;`,
  'resource by loader': 'return ClassLoader.getSystemResource("DIR/r.txt") != null;',
  'resource by own class': 'return SELF.class.getResourceAsStream("/DIR/r.txt") != null;',
};
const BODIES = {
  ...NEED_READABILITY,
  ...NEED_NO_READABILITY,
  service: 'return java.util.ServiceLoader.load(Class.forName("P.T$I")).findFirst().isPresent();',
};

export interface Access {
  kind: keyof typeof BODIES;
  from: string;
  to: string;
  className: string;
  target: string;
}

/** Findings tell apart only one access that needs readability for each pair of modules. */
export const accesses: fc.Arbitrary<Access[]> = fc.tuple(
  ...PARTS.flatMap((from, i) =>
    PARTS.flatMap((to, j) => {
      const services = i <= j && NAMED.includes(to) ? [{ service: 0 }] : [];
      return [NEED_READABILITY, NEED_NO_READABILITY, ...services].map((kinds, k) =>
        fc.constantFrom(...(Object.keys(kinds) as Access['kind'][])).map((kind) => {
          return { kind, from, to, className: `${from}.run.To${j}x${k}`, target: `${to}.from${i}x${k}` };
        }),
      );
    }),
  ),
);

/** `Main` prints the class of each access that throws or finds nothing. */
export function sourcesOf(all: readonly Access[]): Record<string, string> {
  const pathOf = (name: string) => name.replaceAll('.', '/');
  const attempts = all.map(
    ({ className }, i) => `static void try${i}() {
      try { if (${className}.run()) return; } catch (Throwable refused) {}
      System.out.println("${className}");
    }`,
  );
  const calls = all.map((_, i) => `try${i}();`);
  const files = all.flatMap(({ kind, from, className, target }) => {
    const body = BODIES[kind].replace(/\bP\b/g, target).replace('DIR', pathOf(target)).replace('SELF', className);
    const user = `package ${from}.run; import java.lang.invoke.*;
      public class ${className.split('.')[2]} { public static boolean run() throws Throwable { ${body} } }`;
    const used = `package ${target};
      public class T extends RuntimeException implements Runnable {
        public interface I { void run(); }
        public static class Provider implements I { public void run() {} }
        public static Object shared = new Object();
        private static Object secret = new Object();
        public static Object call() { return shared; }
        public void run() {}
      }`;
    return [
      [`${pathOf(className)}.java`, user],
      [`${pathOf(target)}/T.java`, used],
    ];
  });
  const main = `public class Main { ${attempts.join('\n')} public static void main(String[] a) { ${calls.join('')} } }`;
  return { ...Object.fromEntries(files), 'Main.java': main };
}

export interface Graph {
  /** The modules that are not here are automatic. */
  explicit: Required<Pick<ModuleSpec, 'name' | 'open' | 'requires' | 'exports' | 'opens' | 'uses' | 'provides'>>[];
  flags: string[];
}

const CLAUSES = ['', '', 'exports', 'exports to user', 'exports to other', 'opens', 'opens to user', 'opens to other'];

/** Descriptors and flags for the accesses. A module requires only later ones, so there is no cycle. */
export function graphs(all: readonly Access[]): fc.Arbitrary<Graph> {
  const modifier = fc.constantFrom(undefined, undefined, undefined, '', 'transitive ', 'static ');
  const choice = fc.record({
    clause: fc.constantFrom(...CLAUSES),
    flag: fc.constantFrom('', '', '', '', '', 'reads', 'exports', 'opens'),
    uses: fc.boolean(),
  });
  return fc
    .record({
      kinds: fc.shuffledSubarray(['normal', 'normal', 'normal', 'open', 'automatic', 'automatic'], { minLength: 6 }),
      modifiers: fc.tuple(...NAMED.map(() => fc.tuple(...NAMED.map(() => modifier)))),
      choices: fc.tuple(...all.map(() => choice)),
    })
    .map(({ kinds, modifiers, choices }) => {
      const chosen = all.map((access, i) => ({ ...access, ...choices[i] }));
      const explicit = NAMED.flatMap((name, i) => {
        const requires = NAMED.flatMap((other, j) =>
          j > i && modifiers[i][j] !== undefined ? modifiers[i][j] + other : [],
        );
        const clauses = (kind: string) =>
          chosen
            .filter(({ to, clause }) => to === name && clause.startsWith(kind))
            .map(({ from, target, clause }) => {
              const other = NAMED.find((each) => each !== from && each !== name);
              return clause === kind ? target : `${target} to ${clause.endsWith('user') ? from : other}`;
            });
        const services = chosen.filter(({ kind }) => kind === 'service');
        const canName = ({ to, clause }: (typeof chosen)[number]) =>
          to === name || (requires.includes(to) && clause === 'exports');
        const spec = {
          name,
          open: kinds[i] === 'open',
          requires,
          exports: [`${name}.run`, ...clauses('exports')],
          opens: kinds[i] === 'open' ? [] : clauses('opens'),
          uses: services
            .filter((it) => it.from === name && it.uses && canName(it))
            .map(({ target }) => `${target}.T$I`),
          provides: services
            .filter(({ to }) => to === name)
            .map(({ target }) => ({ service: `${target}.T$I`, providers: [`${target}.T$Provider`] })),
        };
        return kinds[i] === 'automatic' ? [] : spec;
      });
      const flags = chosen.flatMap(({ flag, from, to, target }) => {
        if (flag === 'reads') return NAMED.includes(from) ? `--add-reads=${from}=${moduleOf(to)}` : [];
        return flag && NAMED.includes(to) ? `--add-${flag}=${to}/${target}=${moduleOf(from)}` : [];
      });
      return { explicit, flags };
    });
}
