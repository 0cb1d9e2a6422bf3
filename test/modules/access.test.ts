/** The words and fixes for what the module system refuses, and what it leaves out of the image. */
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { accessFixOf } from '../../analyzer/input/modules/access-fix.ts';
import { why } from '../../analyzer/queries/why.ts';
import type { Image } from '../../model/image.ts';
import type { ModuleDescriptor } from '../../model/module.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildCaseFile } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { gistOf } from '../why/support.ts';
import { type ModuleSpec, moduleInfoOf } from './module-jar.ts';

const NARROWED: ModuleSpec[] = [
  { name: 'store', exports: ['store', 'store.sql to till'] },
  { name: 'wiring', exports: ['wiring'] },
  { name: 'web', requires: ['wiring'] },
];

let analysis: Promise<Image> | undefined;
let built: Awaited<ReturnType<typeof buildCaseFile>>;
beforeAll(async () => {
  built = await buildCaseFile(path.join(import.meta.dirname, 'refused-accesses.txt'));
});

function analyzed(): Promise<Image> {
  if (!analysis) {
    const folder = temporaryFolder();
    fs.cpSync(path.join(built.folder, 'build'), folder, { recursive: true });
    for (const spec of NARROWED) {
      fs.writeFileSync(path.join(folder, 'mods', spec.name, 'module-info.class'), moduleInfoOf(spec));
    }
    analysis = analyzeCase({ ...built, folder });
  }
  return analysis;
}

test('each broken rule is a finding, with all that its cure takes', async () => {
  const { findings } = await analyzed();
  const listed = findings
    .filter(({ id }) => !id.startsWith('unregistered-'))
    .map(({ severity, id, subject, premise, message, fix }) =>
      [`${severity} ${id} ${subject} at ${premise?.name}`, message, fix].join('\n  '),
    );
  expect(listed.join('\n')).toMatchInlineSnapshot(`
    "warning concealed-class store/store.sql=web at web.Main#both()V
      web.Main will throw IllegalAccessError where it uses store.sql.Pool, because module web does not read module store, and module store does not export store.sql to module web.
      Declare \`requires store;\` in the module-info.java of web and \`exports store.sql to till, web;\` in the module-info.java of store. Or add --add-reads=web=store --add-modules=store --add-exports=store/store.sql=web.
    warning concealed-class wiring/wiring.base=web at web.Main#derived()Ljava/lang/Object;
      web.Main will throw IllegalAccessError where it needs web.Main$Derived: web.Main$Derived cannot access its supertype wiring.base.Base, because module wiring does not export wiring.base to module web.
      Declare \`exports wiring.base to web;\` in the module-info.java of wiring. Or add --add-exports=wiring/wiring.base=web.
    note encapsulated-resource wiring/wiring/base/limits.txt=web at web.Main#included()V
      Class.getResourceAsStream finds wiring/base/limits.txt in the image, and will not on the JVM, because module wiring does not open wiring.base to module web.
      Declare \`opens wiring.base to web;\` in the module-info.java of wiring. Or add --add-opens=wiring/wiring.base=web.
    warning encapsulated-resource wiring/wiring/left-out.txt at web.Main#leftOut()V
      ClassLoader.getSystemResource will not find wiring/left-out.txt, because module wiring does not open wiring to all, as a class loader needs.
      Declare \`opens wiring;\` in the module-info.java of wiring, or call getResource on a class of that module, from its own code.
    warning undeclared-provider till.Hammer at undefined
      ServiceLoader will not find till.Hammer: module till lists it only in a services file, which has no effect in a module with a descriptor.
      Declare \`provides wiring.Tool with till.Hammer;\` in the module-info.java of till, or move it to the class path.
    warning undeclared-uses wiring=wiring.Part at wiring.Parts#list()Ljava/lang/Object;
      ServiceLoader.load will throw ServiceConfigurationError for wiring.Part, because module wiring does not declare that it uses wiring.Part.
      Declare \`uses wiring.Part;\` in the module-info.java of wiring, and add --add-modules=till.
    note unopened-package java.base/java.lang=web at web.Main#string()V
      Field.setAccessible works in the image, and on the JVM will throw InaccessibleObjectException for java.lang.String, because module java.base does not open java.lang to module web.
      Add --add-opens=java.base/java.lang=web.
    warning unopened-package java.base/java.util=web at web.Main#list()V
      Field.setAccessible will throw InaccessibleObjectException for java.util.ArrayList, because module java.base does not open java.util to module web.
      Add --add-opens=java.base/java.util=web.
    warning unopened-package web/web=wiring at web.Main#main([Ljava/lang/String;)V
      Field.setAccessible will throw InaccessibleObjectException for web.Main, because module web does not open web to module wiring.
      Declare \`opens web to wiring;\` in the module-info.java of web. Or add --add-opens=web/web=wiring.
    warning unread-module web=jdk.httpserver at web.Main#unresolved()V
      web.Main will throw NoClassDefFoundError where it needs com.sun.net.httpserver.HttpServer, because module web does not read module jdk.httpserver.
      Declare \`requires jdk.httpserver;\` in the module-info.java of web. Or add --add-reads=web=jdk.httpserver --add-modules=jdk.httpserver.
    warning unread-module web=store at web.Main#both()V
      web.Main will throw IllegalAccessError where it uses store.sql.Pool, because module web does not read module store, and module store does not export store.sql to module web.
      Declare \`requires store;\` in the module-info.java of web and \`exports store.sql to till, web;\` in the module-info.java of store. Or add --add-reads=web=store --add-modules=store --add-exports=store/store.sql=web."
  `);
});

test('refused code leads nowhere, and a refused look-up is not folded', async () => {
  const image = await analyzed();
  const subjects = [
    'class:store.Orders',
    'class:store.Ledger',
    'class:web.Main$Derived',
    'method:web.Main$Behind#unread',
    'method:wiring.Parts#hidden',
    'method:wiring.base.Base#handled',
    'method:wiring.Parts#shown',
  ];
  expect(subjects.filter((subject) => why(image, subject).status !== 'out')).toEqual(['method:wiring.Parts#shown']);
});

test('why names the broken rule, and does not advise what would leave the code failing', async () => {
  const image = await analyzed();
  const answers = [
    'module:store',
    'class:store.Ledger',
    'class:web.Main$Derived',
    'class:web.Main$Behind',
    'class:com.sun.net.httpserver.HttpServer',
  ].map((subject) => {
    const explanation = why(image, subject);
    return [
      subject,
      ...gistOf(explanation),
      ...explanation.fixes.map(({ message, add = [] }) => [message, ...add].join(' ')),
    ].join('\n  ');
  });
  expect(answers.join('\n')).toMatchInlineSnapshot(`
    "module:store
      out
      unused: It is on the module path, as store/, but no class of it is reachable, and nothing in the layer requires it
      inaccessible: Its class store.Orders is inaccessible to web.Main, because module web does not read module store
      referenced: Its class store.Orders is referenced by web.Main#unread() at Main.java:10
      Declare \`requires store;\` in the module-info.java of web
      Grant the access --add-reads=web=store --add-modules=store
    class:store.Ledger
      out
      referrer-out: It is referenced by store.Orders, which is out too
      inaccessible: That class is inaccessible to web.Main, because module web does not read module store
      referenced: That class is referenced by web.Main#unread() at Main.java:10
      Declare \`requires store;\` in the module-info.java of web
      Grant the access --add-reads=web=store --add-modules=store
      If it is loaded by name, register it for reflection
    class:web.Main$Derived
      out
      inaccessible: It cannot be linked: web.Main$Derived cannot access its supertype wiring.base.Base, because module wiring does not export wiring.base to module web
      referenced: It is referenced by web.Main#derived() at Main.java:12
      Declare \`exports wiring.base to web;\` in the module-info.java of wiring
      Grant the access --add-exports=wiring/wiring.base=web
    class:web.Main$Behind
      out
      dead-code: It is referenced by web.Main#unread() at Main.java:10, in dead code: the use of store.Orders throws: module web does not read module store
      If it is loaded by name, register it for reflection
    class:com.sun.net.httpserver.HttpServer
      out
      unresolved: It cannot be loaded: its module jdk.httpserver is not resolved
      referenced: It is referenced by web.Main#unresolved() at Main.java:13
      Declare \`requires jdk.httpserver;\` in the module-info.java of web
      Grant the access --add-reads=web=jdk.httpserver --add-modules=jdk.httpserver"
  `);
});

test('a library, the class path and a cycle get only the flag', () => {
  const descriptorOf = (name: string) =>
    ({
      name,
      kind: 'normal',
      requires: name === 'top' ? [{ name: 'app' }] : [],
      opens: [],
    }) as unknown as ModuleDescriptor;
  const context = { descriptorOf, isOwn: (name: string) => name !== 'library', isInLayer: () => true };
  const reads = (module: string, target: string) => accessFixOf([{ kind: 'reads', module, target }], context).fix;
  expect([reads('library', 'app'), reads('app', 'ALL-UNNAMED'), reads('app', 'top'), reads('app', 'library')]).toEqual([
    'Add --add-reads=library=app.',
    'Add --add-reads=app=ALL-UNNAMED.',
    'Add --add-reads=app=top.',
    'Declare `requires library;` in the module-info.java of app. Or add --add-reads=app=library.',
  ]);
});
