import { expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze.ts';
import { InputError } from '../../model/diagnostic.ts';
import { buildInline, jdkHome } from '../support/cases.ts';

const built = buildInline(`
  args: -cp out/classes
  -- absent/gone/gone/Gone.java --
  package gone;
  public class Gone {}
  -- src/p/Both.java --
  package p;
  public class Both { void main() {} public static void main(String[] args) {} }
  class Parent { void main() {} }
  class Child extends Parent { private void main(String[] args) {} }
  class NoConstructor { NoConstructor(int a) {} void main() {} }
  class NoMain { static int main(String[] args) { return 0; } }
  class Orphan extends gone.Gone { public static void main(String[] args) {} }
  -- mods/m/module-info.java --
  module m {}
  -- mods/m/m/Start.java --
  package m;
  public class Start { public static void main(String[] args) {} }
`);

async function run(args: string) {
  return analyze(args.split(' '), { cwd: (await built).folder, env: {}, jdk: jdkHome() });
}

test('a main method with parameters comes before one without', async () => {
  expect((await run('-cp out/classes p.Both')).build.entryPoints).toEqual(['p.Both#main([Ljava/lang/String;)V']);
});

test('an inherited instance method is called on an instance of the main class', async () => {
  const image = await run('-cp out/classes p.Child');
  expect(image.build.entryPoints).toEqual(['p.Parent#main()V']);
  const classes = image.classes.filter(({ name }) => name.startsWith('p.'));
  expect(classes.map(({ name, instantiated }) => [name, instantiated])).toEqual([
    ['p.Child', true],
    ['p.Parent', false],
  ]);
});

test.each([
  ['-cp out/classes p.Bath', 'main-class-not-found', 'Did you mean p.Both?'],
  ['-cp out/classes Both', 'main-class-not-found', 'Did you mean p.Both?'],
  ['-cp out/classes p/Both.class', 'main-class-not-found', 'Did you mean p.Both?'],
  ['-cp out/classes -p out/mods -m m/p.Both', 'main-class-not-found', 'not in module m'],
  ['-cp out/classes p.Orphan', 'main-class-not-loaded', 'supertypes is missing'],
  ['-cp out/classes p.NoMain', 'no-main-method', 'p.NoMain has no method'],
  ['-cp out/classes p.NoConstructor', 'no-main-instance', 'Make the method static'],
  ['-cp out/classes', 'no-main-class', '`p.Both`'],
  ['-p out/mods -m m', 'no-main-class', '`-m m/m.Start`'],
  ['-cp out/classes -H:IncludeResources=*.txt p.Both', 'invalid-pattern', 'This looks like a glob'],
])('%s', async (args, id, text) => {
  const error = await run(args).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  const [fault] = (error as InputError).faults;
  expect([fault.id, `${fault.message} ${fault.fix}`]).toEqual([id, expect.stringContaining(text)]);
});
