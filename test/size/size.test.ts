import { beforeAll, describe, expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze.ts';
import { check, diff, type Image } from '../../analyzer/index.ts';
import { summarize } from '../../analyzer/queries/summary.ts';
import { configurationCandidates } from '../../analyzer/queries/trim/configuration.ts';
import { estimatesOf } from '../../analyzer/queries/trim/estimates.ts';
import { methodNameOf } from '../../model/image.ts';
import { NO_SIZES } from '../../model/size.ts';
import { workspace } from '../cli/shop.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildStore, LONG_TEXT } from './store.ts';

let image: Image;
/** With other options, and two more languages. */
let grown: Image;
let old: Image;
beforeAll(async () => {
  const store = await buildStore();
  image = await analyzeCase(store);
  grown = await analyzeCase(store, { args: ['-Os', '--gc=serial', '-H:+AddAllCharsets', '-H:IncludeLocales=de,ja'] });
  const { sizes: _sizes, ...rest } = image;
  old = { ...rest, version: 1 };
});

const fileBytesOf = ({ sizes }: Image) => sizes?.fileBytes ?? Number.NaN;

describe('sizes', () => {
  test('a method that is inlined at its only call has no code of its own', () => {
    const codeOf = (prefix) =>
      image.sizes?.machineCode[image.methods.findIndex((method) => methodNameOf(image, method).startsWith(prefix))];
    expect(codeOf('store.Main#open')).toBe(0);
    expect(codeOf('pdf.Pdf#draw')).toBeGreaterThan(3.8 * codeOf('store.Legacy#migrate'));
  });

  test('the shares add up to the executable', () => {
    const { size, total, builder, sources } = summarize(image, 'closure');
    expect(total).toMatchObject({ codeBytes: size.codeBytes, fileBytes: size.fileBytes });
    expect(builder.fileBytes).toBeGreaterThan(builder.codeBytes);
    expect(builder.codeBytes).toBeGreaterThan(0);
    const own = sources.find(({ name }) => name === 'classes');
    expect(own.fileBytes).toBeGreaterThan(own.codeBytes + LONG_TEXT.length);
  });

  test('analyze leads with the size, and names the options that are not modelled', async () => {
    const { run } = await workspace({ image, grown });
    const { stdout } = await run('analyze --from image.json');
    expect(stdout).toMatch(/^Size +1\d\.\d MB ±\d+%: \d\.\d MB of code, \d\.\d MB of image heap\n.*-O2/);
    expect(stdout).not.toContain('not modelled');
    const { size, sizeBasis } = JSON.parse((await run('analyze --from grown.json --format json')).stdout);
    expect(Object.keys(size)).toEqual(['codeBytes', 'heapBytes', 'fileBytes']);
    expect(sizeBasis.caveats).toEqual(['-Os changes the size in a way that is not modelled.']);
  });

  test('diff gives the bytes of each cause', async () => {
    const { fileBytes, came } = diff(image, grown);
    expect(fileBytes).toEqual({ before: fileBytesOf(image), after: fileBytesOf(grown) });
    const explained = came.groups.reduce((sum, group) => sum + group.fileBytes, 0);
    expect(explained / (fileBytes.after - fileBytes.before)).toBeCloseTo(1, 1);
    const { stdout } = await (await workspace({ image, grown })).run('diff image.json grown.json');
    expect(stdout).toMatch(/^Added \+\d\.\d MB, because /m);
    expect(stdout).toMatch(/The executable goes from \S+ MB to \S+ MB \(\+\S+ MB\)\.\n$/);
  });

  test('a budget limits the executable, or the share of a JAR', () => {
    const passes = (within, fileBytes, of?) =>
      check(within, { failOn: 'never', rules: [{ rule: 'budget', max: { fileBytes }, of }] }).passed;
    expect([passes(image, fileBytesOf(image)), passes(image, fileBytesOf(image) - 1)]).toEqual([true, false]);
    expect([passes(image, 1e6, ['pdf-1.0.jar']), passes(image, 1e4, ['pdf-1.0.jar'])]).toEqual([true, false]);
    expect(passes(old, 1e9)).toBe(false);
  });

  test('an Image of version 1 says that it has no sizes', async () => {
    const { run } = await workspace({ old, image });
    const { status, stdout } = await run('analyze --from old.json');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^Size .*has no sizes.*Bytecode/s)]);
    expect(JSON.parse((await run('analyze --from old.json --format json')).stdout).size).toBeNull();
    expect(await run('trim --from old.json')).toMatchObject({ status: 2, stderr: expect.stringContaining(NO_SIZES) });
    expect((await run('diff old.json image.json')).stderr).toContain('no sizes');
  });
});

describe('trim', () => {
  test('lists what can go with its change, and keeps what the program needs', async () => {
    const { run } = await workspace({ image });
    const { savings, rejected } = JSON.parse((await run('trim --from image.json --top 6 --format json')).stdout);
    const byName = Object.fromEntries(savings.map((saving) => [`${saving.kind} ${saving.name}`, saving]));
    expect(Object.keys(byName).sort()).toEqual([
      'call core.Core#run(List)',
      'jar pdf-1.0.jar',
      'metadata store.Legacy',
      'metadata-file reachability-metadata.json of core-1.0.jar',
      'resources manual/**',
      'service core.Exporter',
    ]);
    expect(rejected).toMatchObject([{ kind: 'jar', name: 'base-1.0.jar' }]);
    const bytes = savings.map(({ savedBytes }) => savedBytes);
    expect(bytes).toEqual(bytes.toSorted((a, b) => b - a));

    const pattern = byName['resources manual/**'];
    expect(pattern.savedBytes / LONG_TEXT.length).toBeCloseTo(1, 1);
    expect(pattern.change).toMatch(/^Remove the entry at .*reachability-metadata\.json:6/);
    expect(pattern.breaks).toEqual(['1 resource can no longer be read: manual/all.txt.']);
    expect(byName['metadata store.Legacy'].lostClasses).toEqual(['store.Legacy']);
    expect(byName['service core.Exporter'].arguments).toEqual(['-H:ServiceLoaderFeatureExcludeServices=core.Exporter']);
    expect(byName['call core.Core#run(List)'].change).toContain('Main.java:6');
    expect(byName['metadata-file reachability-metadata.json of core-1.0.jar'].lostResources).toEqual([
      'fonts/serif.txt',
    ]);
  });

  test('weighs an option, and each language on its own', async () => {
    const estimates = estimatesOf(grown, configurationCandidates(grown));
    expect(estimates[0].candidate.change).toMatchObject({ kind: 'option', name: '-H:+AddAllCharsets' });
    const { candidate, bytes } = estimates.find(({ candidate: { change } }) => change.name === 'ja');
    const after = await analyze(grown.build.arguments, {
      cwd: grown.build.workingDirectory,
      jdk: grown.build.jdk.home,
      without: candidate.change.removals,
    });
    const languagesOf = ({ classes }: Image) =>
      ['de', 'ja'].filter((tag) => classes.some(({ name }) => name.endsWith(`FormatData_${tag}`)));
    expect([languagesOf(grown), languagesOf(after)]).toEqual([['de', 'ja'], ['de']]);
    // The estimate only ranks. It leaves out the factory methods of the bundles, which are no fact's share.
    const share = bytes / (fileBytesOf(grown) - fileBytesOf(after));
    expect(share).toBeGreaterThan(0.7);
    expect(share).toBeLessThanOrEqual(1);
  });

  test('refuses a count that is none', async () => {
    const { status, stderr } = await (await workspace({})).run('trim --top 0 --from image.json');
    expect([status, stderr]).toEqual([2, expect.stringContaining('1 or more')]);
  });
});
