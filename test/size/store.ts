/** A program with one thing of each kind that `trim` can suggest, and some that it must leave. */
import { buildInline } from '../support/cases.ts';

/** A method of tens of kilobytes of machine code. */
function bulk(name: string, statements: number): string {
  const body = Array.from({ length: statements }, (_, i) => `out.add(new int[] { n + ${i} });`).join(' ');
  return `public static void ${name}(java.util.List<Object> out, int n) { ${body} }`;
}

export const LONG_TEXT = 'x'.repeat(90_000);

export function buildStore() {
  return buildInline(`args: -cp out/classes:out/jars/core-1.0.jar:out/jars/base-1.0.jar:out/jars/pdf-1.0.jar store.Main
-- jars/base-1.0/base/Base.java --
package base;
public class Base { ${bulk('start', 900)} }
-- jars/core-1.0/core/Exporter.java --
package core;
public interface Exporter { void export(java.util.List<Object> out); }
-- jars/core-1.0/core/Core.java --
package core;
public class Core {
    public static void run(java.util.List<Object> out) {
        base.Base.start(out, out.size());
        for (var exporter : java.util.ServiceLoader.load(Exporter.class)) exporter.export(out);
    }
}
-- jars/pdf-1.0/pdf/Pdf.java --
package pdf;
public class Pdf implements core.Exporter {
    public void export(java.util.List<Object> out) { draw(out, out.size()); }
    ${bulk('draw', 600)}
}
-- jars/pdf-1.0/META-INF/services/core.Exporter --
pdf.Pdf
-- jars/core-1.0/fonts/serif.txt --
${LONG_TEXT.slice(50_000)}
-- jars/core-1.0/META-INF/native-image/core/reachability-metadata.json --
{ "resources": [{ "glob": "fonts/*" }] }
-- src/store/Main.java --
package store;
public class Main {
    static void open() { System.out.println("open"); }
    public static void main(String[] args) {
        var out = new java.util.ArrayList<Object>();
        core.Core.run(out);
        open();
    }
}
-- src/store/Legacy.java --
package store;
public class Legacy { ${bulk('migrate', 150)} }
-- src/manual/all.txt --
${LONG_TEXT}
-- src/META-INF/native-image/store/reachability-metadata.json --
{
  "reflection": [
    { "type": "store.Legacy", "allDeclaredMethods": true }
  ],
  "resources": [
    { "glob": "manual/**" }
  ]
}`);
}
