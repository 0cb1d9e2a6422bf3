/** A small modular program in three versions, for the tests of the command line. */
import path from 'node:path';
import { saveImage } from '../../analyzer/index.ts';
import type { Image } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildInline } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { runCli } from './run-cli.ts';

const MAIN = {
  plain: `
    static void greet() { core.Events.fire(() -> System.out.println(core.Money.format(7))); }
    public static void main(String[] args) { greet(); core.Events.tell(new Page()); }`,
  // The same code, further down and behind a lambda that is never made.
  shifted: `
    static boolean debug;
    static void greet() {
      if (debug) core.Events.fire(() -> System.out.println("greeting"));
      core.Events.fire(() -> System.out.println(core.Money.format(7))); }
    public static void main(String[] args) { greet(); core.Events.tell(new Page()); }`,
  grown: `
    static void greet() { core.Events.fire(() -> System.out.println(core.Money.format(7))); }
    public static void main(String[] args) { greet(); core.Events.tell(new Page());
      store.Orders.save(); }`,
};

export async function analyzeShop(version: keyof typeof MAIN, args: string[] = []) {
  return analyzeCase(await buildShop(version), { args });
}

/** A folder with each Image saved as NAME.json, and a way to run command lines in it. */
export async function workspace(images: Record<string, Image>, files: Record<string, string | object> = {}) {
  const texts = Object.entries(files).map(([name, it]) => [
    name,
    typeof it === 'string' ? it : JSON.stringify(it, null, 2),
  ]);
  const cwd = temporaryFolder(Object.fromEntries(texts));
  for (const [name, image] of Object.entries(images)) await saveImage(image, path.join(cwd, `${name}.json`));
  return { cwd, run: (line: string) => runCli(line.split(' '), { cwd }) };
}

export function buildShop(version: keyof typeof MAIN) {
  return buildInline(`args: -p out/mods -m web/web.Main -H:IncludeResources=web/index.html
-- mods/core/module-info.java --
module core { exports core; }
-- mods/core/core/Money.java --
package core;
public class Money {
    public static String format(int cents) { return Integer.toString(cents); }
    public static void refund() { }
}
-- mods/core/core/Events.java --
package core;
public class Events {
    public interface Listener { void heard(); }
    public static void fire(Runnable action) { action.run(); }
    public static void tell(Listener listener) { listener.heard(); }
}
-- mods/store/module-info.java --
module store { requires transitive core; requires java.sql; exports store; }
-- mods/store/store/Orders.java --
package store;
public class Orders { public static void save() { Clock.now(); } }
class Clock { static Object now() { return new java.sql.Date(0); } }
-- mods/web/module-info.java --
module web { requires ${version === 'grown' ? 'store' : 'core'}; }
-- mods/web/web/index.html --
<p>shop</p>
-- mods/web/web/draft.html --
<p>draft</p>
-- mods/web/web/Page.java --
package web;
class Page implements core.Events.Listener { public void heard() { System.out.println(Main.class); } }
-- mods/web/web/Main.java --
package web;
public class Main {${MAIN[version]}
}`);
}
