import { beforeAll, describe, expect, test } from 'vitest';
import { why } from '../../analyzer/queries/why.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCase, analyzeCorpusCase } from '../support/analyze.ts';
import { type BuiltCase, buildCorpusCase } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { analyzeFixed, gistOf, textOf } from './support.ts';

test('one module is required and another is only on the path', async () => {
  const image = await analyzeCorpusCase('layer-required');
  expect(textOf(image, 'module:core.app') + textOf(image, 'module:core.second')).toMatchInlineSnapshot(`
    "
    Module core.app is in the boot layer, from core.app.jar.

    It is required:
      entry point  module main.app  main.app.jar
         requires  module core.app  core.app.jar

    No class of it is reachable, so it adds no code to the image.

    Module core.second is not in the boot layer.

    It is on the module path, as core.second.jar, but no class of it is reachable, and nothing in the layer requires it.

    Fix: Add it to the layer:
      --add-modules=core.second

    Or: Add \`requires core.second;\` to the module-info.java of main.app.
    "
  `);
});

describe('the edges of a layer', () => {
  const OUT = ['idle.optional', 'deep.optional', 'stray', 'unused.provider', 'java.desktop'];
  let built: BuiltCase;
  let image: Image;
  beforeAll(async () => {
    built = await buildCorpusCase('layer-edges');
    image = await analyzeCase(built);
  });

  test('a chain of requires leads into the JDK', () => {
    const [{ chain = [] }] = why(image, 'java.prefs').reasons;
    expect(chain.map(({ name }) => name)).toEqual(['app', 'direct', 'middle', 'leaf', 'java.prefs']);
  });

  test('each way of staying out is told apart', () => {
    const subjects = [...OUT, 'gone.optional', 'jdk.incubator.vector.IntVector'];
    expect(Object.fromEntries(subjects.map((subject) => [subject, gistOf(why(image, subject))]))).toMatchSnapshot();
  });

  test('the answer depends on the policy', () => {
    const answers = (['closure', 'reachable', 'jvm', 'graalvm'] as const).map((layer) =>
      ['codec.zip', 'middle'].map((name) => {
        const { status, reasons } = why(image, name, { layer });
        return [status, ...reasons.map(({ id }) => id)].join(' ');
      }),
    );
    expect(answers).toMatchInlineSnapshot(`
      [
        [
          "in reachable omitted-by-graalvm",
          "in required unused",
        ],
        [
          "in reachable omitted-by-graalvm",
          "out unused policy",
        ],
        [
          "in required reachable omitted-by-graalvm",
          "in required unused",
        ],
        [
          "out omitted-by-graalvm reachable",
          "in required unused",
        ],
      ]
    `);
  });

  test("the fixes bring the modules in, to GraalVM's layer too", async () => {
    const subjects = [...OUT, 'codec.zip', 'jdk.incubator.vector.IntVector'];
    const fixed = await analyzeFixed(
      built,
      subjects.map((subject) => why(image, subject).fixes[0]),
    );
    for (const layer of ['closure', 'graalvm'] as const) {
      expect(subjects.filter((subject) => why(fixed, subject, { layer }).status !== 'in')).toEqual([]);
    }
  });

  test('--limit-modules cuts a provider from what java resolves, and the fix brings it back', async () => {
    const limited = { ...built, args: ['--limit-modules=app', ...built.args] };
    const { status, reasons, fixes } = why(await analyzeCase(limited), 'codec.zip', { layer: 'jvm' });
    expect([status, reasons[0].id]).toEqual(['out', 'limited']);
    expect(why(await analyzeFixed(limited, [fixes[0]]), 'codec.zip', { layer: 'jvm' }).status).toBe('in');
  });
});

test('to be read by an automatic module is not enough', async () => {
  expect(gistOf(why(await analyzeCorpusCase('layer-automatic'), 'module:idle'))).toContain(
    'only-automatic: It is read only by the automatic module text.tools, and reading every module brings none of them in',
  );
});

test('with sources alone, requires is known and reachability is not', async () => {
  const folder = temporaryFolder({
    'app/module-info.java': 'module app { requires lib; }',
    'lib/module-info.java': 'module lib {}',
    'idle/module-info.java': 'module idle {}',
  });
  const image = await analyzeCase({ name: 'sources', folder, args: ['-p', 'app:lib:idle', '-m', 'app/app.Main'] });
  const answers = ['module:lib', 'module:idle', 'class:app.Main', 'class:java.sql.Date'].map((subject) => {
    const { status, reasons } = why(image, subject);
    return [status, reasons.at(-1)?.id];
  });
  expect(answers).toEqual(['in', 'out', 'unknown', 'unknown'].map((status) => [status, 'uncompiled']));
});
