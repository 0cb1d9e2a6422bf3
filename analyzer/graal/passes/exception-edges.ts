/**
 * Which handlers an instruction gets an edge to. Stands for `SharedGraphBuilderPhase`, whose parser builds the JVM's
 * implicit exceptions explicitly, so that a handler of another type is folded away.
 */
import { HandlerEntry, type Pass } from '../../pointsto/translation/pass.ts';
import { Thrown } from '../../pointsto/translation/residual.ts';

const CATCHERS_OF_CHECKS: ReadonlySet<string> = new Set(
  `Throwable Exception RuntimeException NullPointerException ClassCastException ArithmeticException ArrayStoreException
  IndexOutOfBoundsException ArrayIndexOutOfBoundsException NegativeArraySizeException`
    .split(/\s+/)
    .map((name) => `java.lang.${name}`),
);

export function exceptionEdges(): Pass {
  return {
    handlerEntry(caught, thrown) {
      // The analysis has no predicate on the exception edge of an initialization check.
      if (thrown === Thrown.InitializerFailure) return HandlerEntry.AtMethodEntry;
      if (thrown === Thrown.Anything || caught?.name === 'java.lang.OutOfMemoryError')
        return HandlerEntry.AtInstruction;
      const catchesCheck = thrown === Thrown.CheckFailure && (!caught || CATCHERS_OF_CHECKS.has(caught.name));
      return catchesCheck ? HandlerEntry.AtInstruction : HandlerEntry.Never;
    },
  };
}
