import { expect, test } from 'vitest';
import { formatFacts } from '../../cli/formats/facts.ts';
import { answerFileOf } from '../../corpus/cases.ts';
import { parseFacts, readFacts } from '../../corpus/score.ts';
import { outlineCase } from '../support/analyze.ts';
import { buildCorpusCase } from '../support/cases.ts';

const EDGES = ['app', 'codec.made', 'codec.zip', 'direct', 'leaf', 'middle', 'spi'];
const FORCED = ['added', 'data', 'reflected', 'stray'];
const NEVER = ['deep.optional', 'idle.optional', 'unused.provider'];

test.for([
  ['layer-required', ['core.app', 'main.app'], ['core.second']],
  ['layer-edges', EDGES, [...NEVER, ...FORCED]],
  ['layer-forced', [...EDGES, ...FORCED], NEVER],
  ['layer-unnamed', ['named.lib'], ['named.idle']],
  ['layer-automatic', ['app', 'text.tools'], ['idle', 'spare.parts']],
])('%s has its layer under closure, and that of the builder under graalvm', async ([name, inside, outside]) => {
  const image = await outlineCase(await buildCorpusCase(name));
  const layer = image.layers.closure.map((module) => module.name);
  const modules = image.modules
    .filter(({ source }) => image.sources[source]?.kind === 'module-path')
    .map(({ descriptor }) => descriptor.name)
    .sort();

  expect(modules.filter((module) => layer.includes(module))).toEqual(inside.toSorted());
  expect(modules.filter((module) => !layer.includes(module))).toEqual(outside.toSorted());
  expect(parseFacts(formatFacts(image, 'graalvm')).layer).toEqual(readFacts(answerFileOf(name)).layer);
});
