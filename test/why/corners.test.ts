import { beforeAll, describe, expect, test } from 'vitest';
import { why } from '../../analyzer/queries/why.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import type { BuiltCase } from '../support/cases.ts';
import { analyzeFixed, buildOwnCase, gistOf } from './support.ts';

let built: BuiltCase;
let image: Image;
beforeAll(async () => {
  built = await buildOwnCase('corners');
  image = await analyzeCase(built);
});

const gists = (...subjects: string[]) => Object.fromEntries(subjects.map((each) => [each, gistOf(why(image, each))]));

test('the rarer ways of staying out are told apart', () => {
  expect(gists('Broken', 'Ghost', 'Truck#start', 'Greeter', 'plugins.Importer')).toMatchInlineSnapshot(`
    {
      "Broken": [
        "out",
        "unreadable: It cannot be loaded: its class file is corrupt",
      ],
      "Ghost": [
        "out",
        "optimized: It is referenced by yard.Main#main(String[]) at Main.java:10, but nothing of that is left once it is optimized",
      ],
      "Greeter": [
        "out",
        "provider-skipped: It provides yard.Hook, but the builder skips it",
      ],
      "Truck#start": [
        "out",
        "other-receivers: It could be called by yard.Main#drive(Vehicle) at Main.java:17, but no yard.Truck ever arrives at that call",
      ],
      "plugins.Importer": [
        "out",
        "unreferenced: It is referenced by no code, and no metadata registers it",
        "excluded-config: plugins.jar has metadata that may name it, which \`--exclude-config\` keeps out",
      ],
    }
  `);
});

test('an entry that waits for its own class does not hide the nearest miss', () => {
  expect(gists('Winch', 'Rope')).toMatchInlineSnapshot(`
    {
      "Rope": [
        "out",
        "referrer-out: It is referenced by yard.Winch, which is out too",
        "folded-condition: That class is referenced by yard.Main#main(String[]) at Main.java:12, in dead code: \`Main.debug\` is always false",
      ],
      "Winch": [
        "out",
        "folded-condition: It is referenced by yard.Main#main(String[]) at Main.java:12, in dead code: \`Main.debug\` is always false",
        "condition-unmet: It is in the metadata with itself as the condition, which cannot bring it in",
      ],
    }
  `);
});

test("a pattern that names another file, or the folder of one, is not taken for a slip of this one's", () => {
  expect(why(image, 'rules/list-2.txt').reasons.map(({ id }) => id)).toEqual(['unmatched']);
});

describe('a method with a bridge', () => {
  test('is one subject, unless its result is named', () => {
    expect(gists('Box#copy()', 'Box#empty()', 'yard.Box#copy()Ljava/lang/Object;')).toMatchInlineSnapshot(`
      {
        "Box#copy()": [
          "in",
          "reachable: It is reachable",
        ],
        "Box#empty()": [
          "out",
          "unreferenced: It is called by no code, and no metadata registers it",
        ],
        "yard.Box#copy()Ljava/lang/Object;": [
          "out",
          "bridge: It is a bridge that the compiler made, and the method of the same name and parameters is in the image",
        ],
      }
    `);
  });

  test('comes in by its fix, as do the others', async () => {
    const answers = ['Box#empty()', 'Ghost', 'Truck#start', 'Greeter', 'plugins.Importer'].map((it) => why(image, it));
    const fixed = await analyzeFixed(
      built,
      answers.map(({ fixes }) => fixes[0]),
    );
    expect(answers.filter(({ subject }) => why(fixed, subject).status !== 'in')).toEqual([]);
  });
});
