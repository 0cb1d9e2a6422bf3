/**
 * `onlyWith` and `classNameProvider` name classes that the builder runs. They decide what the classes of
 * the analysis look like, so they run in a JVM of their own, on the classes without substitutions.
 */

import type { BuildTimeJvm } from '../../../hosted/build-time-jvm.ts';
import { construct, invoke } from '../../../hosted/dispatch.ts';
import { createBuildTimeJvm } from '../../../hosted/models/build-time.ts';
import type { JavaValue } from '../../../hosted/values.ts';
import type { Program } from '../../../input/modules/program.ts';
import type { ClassSource } from '../../../jvm/definition.ts';
import { Hierarchy } from '../../../jvm/hierarchy.ts';
import { hostEnvironmentOf } from '../initialization/host-environment.ts';

/** Each is undefined where the answer is not known. */
export interface Conditions {
  holds(className: string, targetName: string): boolean | undefined;
  providedName(className: string): string | undefined;
}

/** `originals` gives the classes without substitutions, as the builder's JVM has them. */
export function createConditions(program: Program, originals: ClassSource): Conditions {
  let jvm: BuildTimeJvm | undefined;

  function ask(
    className: string,
    question: (machine: BuildTimeJvm, instance: JavaValue) => JavaValue,
  ): JavaValue | undefined {
    if (!jvm) {
      const hierarchy = new Hierarchy(originals);
      jvm = createBuildTimeJvm(hierarchy, hostEnvironmentOf(program, hierarchy));
    }
    const machine = jvm;
    return machine.evaluate(() => question(machine, construct(machine, machine.type(className), '()V')));
  }

  return {
    holds(className, targetName) {
      if (className.endsWith('.TargetClass$AlwaysIncluded')) return true;
      // The builder has its own conditions on the JDK's version, which are not on the path.
      const [, version, side] = /^com\.oracle\.svm\..*\.JDK(\d+)Or(Later|Earlier)$/.exec(className) ?? [];
      if (version)
        return side === 'Later' ? program.jdk.feature >= Number(version) : program.jdk.feature <= Number(version);
      const answer = ask(className, (machine, condition) =>
        machine.type(className).isSubtypeOf(machine.type('java.util.function.BooleanSupplier'))
          ? invoke(machine, 'java.util.function.BooleanSupplier#getAsBoolean', condition)
          : invoke(machine, 'java.util.function.Predicate#test', condition, targetName),
      );
      return typeof answer === 'number' ? answer !== 0 : undefined;
    },
    providedName(className) {
      const name = ask(className, (machine, provider) =>
        invoke(machine, 'java.util.function.Function#apply', provider, null),
      );
      return typeof name === 'string' ? name : undefined;
    },
  };
}
