import { expect, test } from 'vitest';
import { formatChain } from '../../cli/formats/chain.ts';
import { renderLines } from '../../cli/formats/style.ts';
import type { Link } from '../../model/chain.ts';

const own = (name: string, more: Partial<Link> = {}): Link => ({
  kind: 'method',
  name: `app.${name}()V`,
  via: 'call',
  origin: 'application',
  source: 'app.jar',
  ...more,
});
const jdk = (name: string): Link => ({
  kind: 'method',
  name: `java.util.${name}()V`,
  via: 'call',
  origin: 'jdk',
  source: 'java.base',
});

const main = own('Main#main', { via: 'entry-point', file: 'Main.java', line: 3 });
const made = [
  main,
  own('Tasks#make', { file: 'Tasks.java', line: 9 }),
  own('', { kind: 'instance', name: 'app.Task', via: 'allocation' }),
];
const chain = [
  main,
  ...['A#a', 'B#b', 'C#c', 'D#d'].map(jdk),
  own('Task#run', { via: 'virtual-call', receiver: made }),
];

test('the inside of a run of JDK frames is folded', () => {
  expect(`\n${renderLines(formatChain(chain))}`).toMatchInlineSnapshot(`
    "
    entry point  app.Main#main()  Main.java:3 in app.jar
          calls  java.util.A#a()  java.base
                 … 2 steps within the JDK (--full shows them)
          calls  java.util.D#d()  java.base
          calls  app.Task#run()   app.jar
                   on the Task made in Tasks#make (Tasks.java:9)
    "
  `);
});

test('in full, every frame is shown, and how the receiver came to be', () => {
  expect(`\n${renderLines(formatChain(chain, { full: true }))}`).toMatchInlineSnapshot(`
    "
    entry point  app.Main#main()  Main.java:3 in app.jar
          calls  java.util.A#a()  java.base
          calls  java.util.B#b()  java.base
          calls  java.util.C#c()  java.base
          calls  java.util.D#d()  java.base
          calls  app.Task#run()   app.jar
                   on the Task made in Tasks#make (Tasks.java:9)
                     entry point  app.Main#main()          Main.java:3 in app.jar
                           calls  app.Tasks#make()         Tasks.java:9 in app.jar
                         creates  an instance of app.Task  app.jar
    "
  `);
});
