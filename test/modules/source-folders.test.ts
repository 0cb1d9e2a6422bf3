import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { innerFolder } from '../../analyzer/input/archive/container.ts';
import { sourceModuleOf, typeScopeOf } from '../../analyzer/input/modules/source-module.ts';
import type { ModuleDescriptor } from '../../model/module.ts';
import { testArchives } from '../archive/support.ts';
import { analyzeCase } from '../support/analyze.ts';
import { jdkHome, runJdkTools } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { faultsOfOpening, isApplication, open } from './support.ts';

/** The clauses, without the order that `jlink` gives them. That of providers counts. */
function clausesOf({ name, kind, requires, exports, opens, uses, provides }: ModuleDescriptor) {
  const access = [exports, opens].map((items) => items.map((item) => `${item.package} ${item.to.toSorted()}`).sort());
  const others = [requires, uses, provides].map((items) => items.map((item) => JSON.stringify(item)).sort());
  return { name, kind, access, others };
}

test("each module-info.java of the JDK gives the descriptor of javac's class file", async ({ skip }) => {
  const file = path.join(jdkHome(), 'lib', 'src.zip');
  skip(!fs.existsSync(file), 'this JDK comes without sources');
  const sources = testArchives().open({ path: file });
  const compiled = [...(await open(temporaryFolder(), 'Main')).program.modules.values()];
  const folders = compiled.map(({ name }) => innerFolder(sources, `${name}/`, name));
  const scope = typeScopeOf(folders, []);

  const parsed = folders.flatMap((folder) => sourceModuleOf(folder, scope) ?? []);
  expect(parsed.map(clausesOf)).toEqual(compiled.map(({ descriptor }) => clausesOf(descriptor)));
});

const SOURCES = {
  'src/app/module-info.java': `
    import module java.sql;
    import static spi.Codec.Factory;
    import app.impl.*;
    import spi.Codec;

    /** module wrong { } */
    @SuppressWarnings({"module", "requires-automatic"})
    open module app {
      requires transitive spi; // requires wrong;
      requires static transitive idle;
      requires java.sql;
      requires transitive.\\u0074o;
      exports app to spi, idle;
      uses Driver;
      uses System.LoggerFinder;
      uses spi.Codec.Factory;
      provides Codec with Zip, Zip.Fast, app.impl.lower.Nested;
      provides Factory with Zip;
    }`,
  'src/app/app/Main.java': 'package app; public class Main { public static void main(String[] args) {} }',
  'src/app/app/impl/Zip.java':
    'package app.impl; public class Zip implements spi.Codec, spi.Codec.Factory { public static class Fast extends Zip {} }',
  'src/app/app/impl/lower.java': 'package app.impl; public class lower { public static class Nested extends Zip {} }',
  'src/spi/module-info.java': 'module spi { exports spi; opens spi to app; }',
  'src/spi/spi/Codec.java': 'package spi; public interface Codec { interface Factory {} }',
  'src/idle/module-info.java': 'module idle {}',
  'src/transitive.to/module-info.java': 'module transitive.to { requires java.base; }',
};

test('sources give the same descriptors as their classes, however the types are named', async () => {
  const cwd = temporaryFolder(SOURCES);
  await runJdkTools(
    [['javac', '-nowarn', '-d', 'out', '--module-source-path', 'src', '-m', 'app,spi,idle,transitive.to']],
    cwd,
  );
  const descriptorsIn = async (folder: string) => {
    const { modules } = (await open(cwd, `-p ${folder} -m app/app.Main`)).program;
    return [...modules.values()].map(({ descriptor }) => descriptor).filter(isApplication);
  };
  expect(await descriptorsIn('src')).toEqual(await descriptorsIn('out'));
});

test('with sources alone the layer follows `requires`, and reachability is a gap', async () => {
  const args = ['-p', 'src', '-m', 'app/app.Main'];
  const { layers, gaps, warnings } = await analyzeCase({ name: 'sources', folder: temporaryFolder(SOURCES), args });
  expect(layers.closure.filter(isApplication).map(({ name }) => name)).toEqual(['app', 'spi', 'transitive.to']);
  expect(warnings).toEqual([]);
  expect(gaps.map(({ id }) => id)).toEqual(Array(4).fill('uncompiled-module'));
});

test.for([
  ['module a {\n  requires b\n  exports a;\n}', 'The file is not valid Java: "exports" is not expected here.', 3],
  ['module a {\n  requires b;\n', 'The file is not valid Java: it ends too early.', 2],
  ['module a {\n  # comment\n}', 'The file is not valid Java: this is not expected here.', 2],
  ['module a {\n\n  uses Unknown;\n}', 'The type Unknown is not found.', 3],
  ['class A {}', 'The file is not valid Java: "class" is not expected here.', 1],
] as const)('a faulty source is refused with its line (%#)', async ([text, message, line]) => {
  const faults = await faultsOfOpening(temporaryFolder({ 'a/module-info.java': text }), '-p a Main');
  expect(faults.map((fault) => [fault.message, fault.place?.entry, fault.place?.line])).toEqual([
    [message, 'module-info.java', line],
  ]);
});
