import { expect, test } from 'vitest';
import { findTargetClasses } from '../../analyzer/graal/plugins/substitutions/search.ts';
import { methodNameOf } from '../../model/image.ts';
import { analyzeCase } from '../support/analyze.ts';
import { buildInline } from '../support/cases.ts';
import { openCase } from './support.ts';

const LINKS = 1200;
const chain = Array.from(
  { length: LINKS },
  (_, i) => `class L${i} { static final int N = Integer.sum(L${i + 1}.N, 1); }`,
);

const PROGRAM = `provided: org.graalvm.sdk:nativeimage:25.0.2
args: -cp out/classes:out/jars/* app.Main
-- jars/chain/chain/Start.java --
package chain;
public class Start { public static final int N = L0.N; }
${chain.join('\n')}
class L${LINKS} { static final int N = "".length(); }
-- jars/plain/plain/Fix.java --
package plain;
@com.oracle.svm.core.annotate.TargetClass(String.class) final class Fix {}
-- jars/telling/telling/Fix.java --
package telling;
import com.oracle.svm.core.annotate.*;
import java.util.function.BooleanSupplier;
@TargetClass(className = "app.Tables") final class Fix { @Substitute static void vanished() {} }
@TargetClass(className = "no.Such") final class Target_Such {}
@TargetClass(className = "app.Tables", onlyWith = Lucky.class) final class Sometimes { @Delete("use another") static native void unused(); }
class Lucky implements BooleanSupplier { public boolean getAsBoolean() { return System.nanoTime() % 2 == 0; } }
-- src/app/Tables.java --
package app;
public class Tables { static final int[] SMALL = new int[100]; static void unused() {} }
-- src/app/checked/Sums.java --
package app.checked;
public class Sums { static boolean valid() { return System.nanoTime() > 0; } public static void add() { assert valid(); } }
-- src/app/Main.java --
package app;
public class Main {
    static boolean valid() { return System.nanoTime() > 0; }
    static void miscounted() { System.out.flush(); System.err.flush(); }
    public static void main(String[] args) {
        assert valid();
        app.checked.Sums.add();
        if (chain.Start.N != ${LINKS}) miscounted();
        Tables.SMALL[0]++;
    }
}
`;

async function outcomeOf(...args) {
  const image = await analyzeCase(await buildInline(PROGRAM), { args });
  const methods = image.methods.map((method) => methodNameOf(image, method).replace(/\(.*/, ''));
  return {
    methods: methods.filter((name) => /^app\..*#(valid|miscounted|<clinit>)/.test(name)),
    timeOf: (name) => image.classes.find((type) => type.name === name)?.initialization,
    remarks: [...image.warnings, ...image.gaps].map(({ id, message }) => `${id}: ${message}`),
  };
}

test('a chain of initializers deeper than the call stack is simulated, and faulty substitutions are reported', async () => {
  const { methods, timeOf, remarks } = await outcomeOf();
  expect(methods).toEqual([]);
  expect([timeOf('chain.Start'), timeOf('app.Tables')]).toEqual(['simulated', 'simulated']);
  expect(remarks).toEqual([
    'unmatched-substitution: The builder refuses the substitution telling.Fix, because app.Tables#vanished()V does not exist.',
    'unmatched-substitution: The builder refuses the substitution telling.Target_Such, because the class no.Such does not exist.',
    'substitution-not-modelled: The result of the condition telling.Lucky is not known, so it is assumed to hold.',
  ]);
});

test('the options for assertions and for simulation are followed', async () => {
  const limit = '-H:SimulateClassInitializerMaxAllocatedBytes=200';
  const { methods } = await outcomeOf('-ea:app...', '-da:app.checked...', limit);
  expect(methods).toEqual(['app.Main#valid', 'app.Tables#<clinit>']);
});

test('a class that is named for both times is reported, and the chain ends at build time too', async () => {
  const args = ['--initialize-at-run-time=app.Tables', '--initialize-at-build-time=app.Tables,chain'];
  const { timeOf, remarks } = await outcomeOf(...args);
  expect([timeOf('chain.Start'), timeOf('app.Tables')]).toEqual(['build', 'run']);
  expect(remarks[0]).toBe(
    'conflicting-initialization: The builder refuses to initialize app.Tables at build time, as the command line asks for run time.',
  );
});

test('substitutions are found whatever their name and their JAR', async () => {
  const { program } = await openCase(await buildInline(PROGRAM));
  expect(findTargetClasses(program)).toEqual(['plain.Fix', 'telling.Fix', 'telling.Sometimes', 'telling.Target_Such']);
});
