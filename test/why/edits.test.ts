/** Fixes that are sentences. Each is read as a user would read it, and carried out on the sources or the paths. */
import { expect, test } from 'vitest';
import type { Explanation } from '../../analyzer/queries/why/explanation.ts';
import { why } from '../../analyzer/queries/why.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildInline } from '../support/cases.ts';
import { analyzeFixed } from './support.ts';

const SOURCES = `args: -p out/mods -cp out/classes -m app/app.Main
-- absent/fraud/fraud/Check.java --
package fraud;
public class Check {}
-- absent/gone/module-info.java --
module gone {}
-- absent/tracing/module-info.java --
module tracing { exports tracing; }
-- absent/tracing/tracing/Span.java --
package tracing;
public class Span {}
-- mods/stray/module-info.java --
module stray {}
-- mods/optional/module-info.java --
module optional {}
-- mods/ledger/module-info.java --
module ledger {}
-- mods/ledger/ledger/Book.java --
package ledger;
public class Book {}
-- mods/app/module-info.java --
module app { requires static optional; requires static gone; requires static tracing; }
-- mods/app/app/Main.java --
package app;
public class Main { public static void main(String[] args) { System.out.println(new tracing.Span()); } }
-- src/ledger/Extra.java --
package ledger;
public class Extra {}
-- src/shop/Strict.java --
package shop;
public class Strict extends fraud.Check {}
`;

interface Project {
  sources: string;
  readonly args: string[];
}

const moduleOf = (name: string) => name.split('.')[0];
const jarOf = (name: string) => `out/absent/${moduleOf(name)}.jar`;

function editDescriptor(project: Project, module: string, edit: (text: string) => string) {
  project.sources = project.sources.replace(new RegExp(`^module ${module} .*`, 'm'), edit);
}

const EDITS: [RegExp, (project: Project, words: string[], subject: string) => void][] = [
  [
    /^Add `(.*)` to the module-info.java of (\S+)$/,
    (project, [clause, module]) => editDescriptor(project, module, (text) => text.replace('{', `{ ${clause}`)),
  ],
  [
    /^Drop `static` from `(.*)` in the module-info.java of (\S+)$/,
    (project, [clause, module]) =>
      editDescriptor(project, module, (text) => text.replace(clause, clause.replace('static ', ''))),
  ],
  [/^Put its JAR on the module path/, (project, _, subject) => project.args.push('-p', jarOf(subject))],
  [
    /^Put the module that has (\S+) on the module path/,
    (project, [name]) => project.args.push('-p', jarOf(name), `--add-modules=${moduleOf(name)}`),
  ],
  [/^Put the JAR that has (\S+) on the class path/, (project, [name]) => project.args.push('-cp', jarOf(name))],
  [
    /^Move it into (\S+)\.jar/,
    (project, [module], subject) => {
      const file = `${subject.replaceAll('.', '/')}.java --`;
      const [section] = new RegExp(`-- src/${file}\\n.*\\n.*\\n`).exec(project.sources) ?? [''];
      project.sources = project.sources.replace(section, '') + section.replace('src/', `mods/${module}/`);
    },
  ],
];

function carryOut(project: Project, { subject, fixes }: Explanation) {
  for (const fix of fixes) {
    for (const [pattern, edit] of EDITS) {
      const [sentence, ...words] = pattern.exec(fix.message) ?? [];
      if (sentence === undefined) continue;
      edit(project, words, subject.name);
      return fix;
    }
  }
  throw new Error(`No fix for ${subject.name} is a sentence that we know.`);
}

test('each fix that is a sentence brings its subject in', async () => {
  const image = await analyzeCase(await buildInline(SOURCES));
  const subjects = ['module:stray', 'module:optional', 'module:gone', 'tracing.Span', 'shop.Strict', 'ledger.Extra'];
  const answers = subjects.map((subject) => why(image, subject));
  expect(answers.map(({ status }) => status)).toEqual(subjects.map(() => 'out'));

  const project: Project = { sources: SOURCES, args: [] };
  const fixes = answers.map((answer) => carryOut(project, answer));
  expect(fixes.map(({ message }) => message)).toMatchInlineSnapshot(`
    [
      "Add \`requires stray;\` to the module-info.java of app",
      "Drop \`static\` from \`requires static optional;\` in the module-info.java of app",
      "Put its JAR on the module path, and add it to the layer",
      "Put the module that has tracing.Span on the module path, and name it in --add-modules",
      "Put the JAR that has fraud.Check on the class path, and register shop.Strict for reflection",
      "Move it into ledger.jar, which has the rest of its package, and register ledger.Extra for reflection",
    ]
  `);

  const fixed = await analyzeFixed(await buildInline(project.sources), [
    ...fixes,
    { message: 'The paths', add: project.args },
  ]);
  expect(subjects.filter((subject) => why(fixed, subject).status !== 'in')).toEqual([]);
});

test('a class that cannot be verified names the class that it lacks, whose JAR brings its methods in', async () => {
  const built = await buildInline(`args: -cp out/classes Main
-- absent/hooks/hooks/Hook.java --
package hooks;
public interface Hook {}
-- src/Main.java --
public class Main {
    public static void main(String[] args) { if (args.length > 0) Tools.work(); else System.out.println(new Task()); }
}
class Hooked extends Thread implements hooks.Hook {}
class Tools { static void work() {} static Thread idle() { return new Hooked(); } }
class Task { static Thread idle() { return new Hooked(); } }
`);
  const subjects = ['method:Tools#work', 'method:Task#<init>'];
  const image = await analyzeCase(built);
  for (const { reasons, fixes } of subjects.map((subject) => why(image, subject))) {
    expect(reasons[0]).toMatchObject({ id: 'unverifiable', message: expect.stringContaining('needs hooks.Hook') });
    expect(fixes).toEqual([{ message: 'Put the JAR that has hooks.Hook on the class path' }]);
  }
  const fixed = await analyzeFixed(built, [{ message: 'The JAR', add: ['-cp', jarOf('hooks')] }]);
  expect(subjects.map((subject) => why(fixed, subject).status)).toEqual(['in', 'in']);
});
