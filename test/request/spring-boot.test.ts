import path from 'node:path';
import { expect, test } from 'vitest';
import { createArchives } from '../../analyzer/input/archive/archives.ts';
import { createBundle } from '../../analyzer/input/request/bundle/create-bundle.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import type { BuildRequest } from '../../model/request.ts';
import { buildCorpusCase } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { optionsOf, withoutPlaces } from './support.ts';

/** All that the analysis goes by. The tools that Spring Boot adds to a fat JAR are reached by nothing. */
function inputsOf(request: BuildRequest) {
  const archives = createArchives();
  const classes = request.classPath
    .filter(({ inner }) => !inner?.includes('jarmode-tools'))
    .flatMap((entry) => archives.open(entry).names())
    .filter((name) => name.endsWith('.class'));
  archives.close();
  return {
    classes: classes.sort(),
    options: [...new Set(optionsOf(request))]
      .filter((option) => !/^(?:Name|ConfigurationFileDirectories)=/.test(option))
      .sort(),
    metadata: Object.values(request.metadata)
      .flat()
      .map((entry) => JSON.stringify(withoutPlaces(entry)))
      .sort(),
  };
}

test('a real Spring Boot service is the same build from its args file, its fat JAR, its project and a bundle', async () => {
  const { folder: cwd } = await buildCorpusCase('spring-web');
  const read = async (args: string[], project?: string) => inputsOf(await readRequest(args, { cwd, env: {}, project }));
  const { bytes } = await createBundle(['-jar', 'target/shop-1.jar'], { cwd, env: {} });
  const bundle = path.join(temporaryFolder({ 'shop.nib': bytes }), 'shop.nib');

  const expected = await read(['@native-image.args']);
  expect(expected.metadata.length).toBeGreaterThan(1000);
  expect(await read(['-jar', 'target/shop-1.jar'])).toEqual(expected);
  expect(await read([], '.')).toEqual(expected);
  expect(await read([`--bundle-apply=${bundle}`])).toEqual(expected);
});

test('the metadata repository gives the entries that the Maven plugin copied', async () => {
  const { folder: cwd } = await buildCorpusCase('spring-web');
  const metadataRepository = 'target/graalvm-reachability-metadata';
  const chosen = await readRequest(['-cp', 'lib/*'], { cwd, env: {}, metadataRepository });
  const copied = await readRequest(
    ['-cp', 'lib/*', '-cp', 'target/classes', '--exclude-config', 'classes$', '/shop/'],
    { cwd, env: {} },
  );
  expect(inputsOf(chosen).metadata.length).toBeGreaterThan(1000);
  expect(inputsOf(chosen).metadata).toEqual(inputsOf(copied).metadata);
});
