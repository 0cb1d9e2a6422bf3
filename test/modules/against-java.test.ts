/** Generated module paths, resolved both by preimage and by the JDK. */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILDER_JDK, OLDER_JDK } from '../../corpus/jdks.ts';
import { InputError } from '../../model/diagnostic.ts';
import { type Files, zipOf } from '../archive/zip-writer.ts';
import { jdkHome } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { classesIn, modularJar } from './module-jar.ts';
import { isApplication, layersOf, open } from './support.ts';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const DESCRIBE = path.join(import.meta.dirname, 'Describe.java');

function java(args: readonly string[], cwd?: string, version?: number) {
  const { stdout } = spawnSync(path.join(jdkHome(version), 'bin', 'java'), ['-XX:TieredStopAtLevel=1', ...args], {
    cwd,
    encoding: 'utf8',
  });
  return stdout.trim().split(/\r?\n/);
}

const seldom = <T>(value: fc.Arbitrary<T>, oneIn: number) =>
  fc.oneof(
    { weight: oneIn - 1, arbitrary: fc.constant<T[]>([]) },
    { weight: 1, arbitrary: value.map((each) => [each]) },
  );

/** A module requires only later ones, so that the graph is sound but for the faults that are mixed in. */
function moduleJar(name: string, faulty: boolean): fc.Arbitrary<Buffer> {
  const later = NAMES.slice(NAMES.indexOf(name) + 1);
  const modifiers = fc.constantFrom('', '', 'transitive ', 'static ', 'static transitive ');
  const fault = (...values: string[]) => (faulty ? seldom(fc.constantFrom(...values), 16) : fc.constant([]));
  return fc
    .record({
      automatic: fc.constantFrom(false, false, false, name !== 'a'),
      required: fc.subarray([...later, 'java.sql', 'jdk.httpserver'], { maxLength: 2 }),
      modifiers: fc.tuple(modifiers, modifiers, modifiers),
      uses: fc.subarray(['java.lang.Runnable', 'java.lang.Readable'], { maxLength: 1 }),
      provides: fc.subarray(['java.lang.Runnable', 'java.lang.Readable'], { maxLength: 1 }),
      badRequires: fault('a', 'absent'),
      badPackages: fault('f', 'e', 'java.sql', 'org.w3c.dom'),
      badUses: fault('f.C', 'java.sql.Driver'),
      badProvider: fault('elsewhere.C'),
    })
    .map((choice) => {
      const packages = [name, ...choice.badPackages];
      const providers = [...choice.badProvider, `${name}.C`];
      if (choice.automatic) {
        const services = choice.provides.map((service) => [`META-INF/services/${service}`, providers.join('\n')]);
        return zipOf({ ...classesIn(...packages), ...Object.fromEntries(services) });
      }
      return modularJar({
        name,
        packages,
        exports: [name],
        requires: [...choice.required, ...choice.badRequires].map((each, at) => choice.modifiers[at] + each),
        uses: [...choice.uses, ...choice.badUses],
        provides: choice.provides.map((service) => ({ service, providers })),
      });
    });
}

function moduleFolder(faulty: boolean): fc.Arbitrary<Files> {
  return fc.noBias(fc.record(Object.fromEntries(NAMES.map((name) => [`${name}.jar`, moduleJar(name, faulty)]))));
}

function under(folder: string | number, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
}

/** The same line as Describe.java prints. */
async function describeFolder(cwd: string, folder: string) {
  try {
    const { program } = await open(cwd, `-cp ${folder}/none -p ${folder} --add-modules ALL-MODULE-PATH`);
    const described = layersOf(program)
      .layers.jvm.filter(isApplication)
      .map(({ name, reads }) => {
        const { version } = program.modules.get(name)?.descriptor ?? {};
        return `${name}${version ? `@${version}` : ''}[${reads.filter((read) => isApplication({ name: read })).join(', ')}]`;
      });
    return described.sort().join(' ');
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

async function expectSameAsJdk(folders: readonly Files[]) {
  const cwd = temporaryFolder(Object.assign({}, ...folders.map((files, index) => under(index, files))));
  const names = folders.map((_, index) => String(index));
  const theirs = java([DESCRIBE, ...names], cwd);
  const ours: string[] = [];
  for (const name of names) ours.push(await describeFolder(cwd, name));
  expect(ours).toEqual(theirs);
  const refused = theirs.filter((line) => line === 'refused').length;
  expect(Math.min(refused, theirs.length - refused)).toBeGreaterThan(theirs.length / 8);
}

test('the same module paths are refused, and in the others the same modules are read', async () => {
  await expectSameAsJdk(fc.sample(moduleFolder(true), fuzz(80)));
});

test('file names give the same automatic names and versions', async () => {
  const part = fc.constantFrom('tools', 'x1', 'int', '2', '13', '0b', 'SNAPSHOT', '~', '');
  const piece = fc.tuple(fc.constantFrom('-', '-', '.', '_', '+'), part).map((pair) => pair.join(''));
  const fileName = fc.array(piece, { maxLength: 4 }).map((pieces) => `lib${pieces.join('')}.jar`);
  const names = ['tools_2.13-1.0.jar', 'a-1.0-.jar', 'a-1-b+.jar', ...fc.sample(fc.noBias(fileName), fuzz(40))];
  await expectSameAsJdk(names.map((name) => ({ [name]: zipOf(classesIn('p')) })));
});

test.for([
  ['-m a/a.C', BUILDER_JDK],
  ['-m a/a.C', OLDER_JDK],
  ['-m a/a.C --add-modules c,jdk.incubator.vector', BUILDER_JDK],
  ['-m a/a.C --add-modules ALL-DEFAULT', BUILDER_JDK],
  ['-m a/a.C --add-modules ALL-SYSTEM', BUILDER_JDK],
  ['-m a/a.C --limit-modules a', BUILDER_JDK],
  ['-m a/a.C --limit-modules a,b,java.xml --add-modules ALL-MODULE-PATH', BUILDER_JDK],
  ['Main', BUILDER_JDK],
  ['Main', OLDER_JDK],
  ['Main --add-modules b', BUILDER_JDK],
  ['Main --add-modules b --limit-modules b,java.se', BUILDER_JDK],
] as const)('the jvm layer is what `java` resolves for %s on JDK %i', async ([launch, version]) => {
  const words = launch.split(' ');
  const options = words.splice(words[0] === '-m' ? 2 : 1);
  const { seed, numRuns } = fuzz(2);
  for (const files of fc.sample(moduleFolder(false), { seed: seed + launch.length + version, numRuns })) {
    const cwd = temporaryFolder(under('mods', files));
    const args = ['-p', 'mods', ...options, ...words];
    const steps = java(['--show-module-resolution', '--dry-run', ...args], cwd, version);
    const resolved = steps.flatMap((step) => /^(?:root|\S+ (?:requires|binds)) (\S+)/.exec(step)?.[1] ?? []);
    const { jvm } = layersOf((await open(cwd, args, version)).program).layers;
    // `java` prints no step for java.base.
    const expected = new Set([...resolved, 'java.base']);
    expect(jvm.map(({ name }) => name)).toEqual([...expected].sort());
  }
});

test.for([OLDER_JDK, BUILDER_JDK])('each module of JDK %i has its class loader', async (version) => {
  const { modules } = layersOf((await open(temporaryFolder(), 'Main', version)).program);
  const ours = modules
    .filter(({ source }) => source >= 0)
    .map(({ descriptor, loader }) => `${descriptor.name} ${loader}`);
  expect(ours.sort()).toEqual(java(['--add-modules', 'ALL-SYSTEM', DESCRIBE], undefined, version).sort());
});
