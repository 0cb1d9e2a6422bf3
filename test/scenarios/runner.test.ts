import { expect, test } from 'vitest';
import { runScenario } from '../support/scenario.ts';

const CASE = `args: -cp out/classes Main
-- src/Main.java --
class Main {
  public static void main(String[] args) { used(); }
  static void used() {}
  static void idle() {}
}
class Idle {}
-- src/idle.txt --
-- expect --
`;

test('a scenario fails on each line that does not hold, and on each that cannot fail', async () => {
  const lines = `
    + method Main#used  # holds
    - method Main#idle()V
    - class Idl*
    - resource idle.txt
    + class Idle
    - method Main#u*
    - method Main#idel
    - class Idel
    - resource idel.txt
    - module java.sqll
    - warning no-such-id`;
  const typos = ['method Main#idel', 'class Idel', 'resource idel.txt', 'module java.sqll', 'warning no-such-id'];
  expect(await runScenario('runner', CASE + lines)).toEqual([
    '+ class Idle: not in the image',
    '- method Main#u*: the image has Main#used()V',
    ...typos.map((line) => `- ${line}: nothing has that name, so the line cannot fail`),
  ]);
});

test('a scenario must expect something, in lines of a known kind', async () => {
  await expect(runScenario('runner', CASE)).rejects.toThrow('expects nothing');
  await expect(runScenario('runner', `${CASE}+ clas Main`)).rejects.toThrow('The kinds are class, ');
});
