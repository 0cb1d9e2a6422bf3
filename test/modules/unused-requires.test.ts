import { expect, test } from 'vitest';
import { outlineCase } from '../support/analyze.ts';
import { buildInline } from '../support/cases.ts';

const library = (name: string, clauses = '', body = '') => `-- mods/${name}/module-info.java --
module ${name} { exports ${name}; ${clauses} }
-- mods/${name}/${name}/Api.java --
package ${name};
public class Api ${body} { public static int call() { return (int) System.nanoTime(); } }`;

test('a requires that no reachable code needs is a note, which says what else needs it', async () => {
  const { findings } = await outlineCase(
    await buildInline(`args: -p out/mods -m app/app.Main
${['leaf', 'called', 'dead', 'signature', 'passed', 'shared', 'asked', 'optional', 'early'].map((name) => library(name)).join('\n')}
${library('idle', 'requires leaf; requires shared; requires java.sql;')}
${library('facade', 'requires transitive passed;')}
${library('driver', 'provides java.util.spi.ToolProvider with driver.Api.Tool;').replace(
  '{ public',
  `{ public static class Tool implements java.util.spi.ToolProvider {
    public String name() { return ""; }
    public int run(java.io.PrintWriter out, java.io.PrintWriter err, String... args) { return 0; } }
  public`,
)}
-- mods/app/module-info.java --
module app {
    requires called; requires dead; requires signature; requires idle; requires facade; requires shared;
    requires driver; requires asked; requires early; requires static optional; requires java.logging;
    uses java.util.spi.ToolProvider;
}
-- mods/app/app/Main.java --
package app;
public class Main {
    static class Simulated { static Object value = early.Api.class; }
    static java.util.List<signature.Api> list;
    static void never() { dead.Api.call(); }
    public static void main(String[] args) {
        System.out.println(called.Api.call() + passed.Api.call() + shared.Api.call() + "" + Simulated.value);
        java.util.ServiceLoader.load(java.util.spi.ToolProvider.class).findFirst();
        ModuleLayer.boot().findModule("asked");
    }
}`),
  );
  const notes = findings.filter(({ id }) => id === 'unused-requires');
  expect(
    notes.map(({ severity, message, fix }) => `${severity}: ${message}\n  ${fix}`).join('\n'),
  ).toMatchInlineSnapshot(`
    "note: No reachable code needs \`requires asked;\` of module app, which alone keeps asked in the layer.
      Remove it from the module-info.java of app. app.Main looks up asked by name, and would then no longer find it.
    note: No reachable code needs \`requires dead;\` of module app, which alone keeps dead in the layer.
      app.Main needs it to compile, as it mentions dead.Api. Remove that code with it, or make it \`requires static\`.
    note: No reachable code needs \`requires idle;\` of module app, which alone keeps idle, java.sql, java.transaction.xa and leaf in the layer.
      Remove it from the module-info.java of app.
    note: No reachable code needs \`requires java.logging;\` of module app.
      Remove it from the module-info.java of app.
    note: No reachable code needs \`requires signature;\` of module app, which alone keeps signature in the layer.
      app.Main needs it to compile, as it mentions signature.Api. Remove that code with it, or make it \`requires static\`."
  `);
});
