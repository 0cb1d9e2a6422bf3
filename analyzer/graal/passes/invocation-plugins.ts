/**
 * Methods of the JDK that the compiler turns into instructions, which then fold and steer branches as instructions do.
 * Stands for `StandardGraphBuilderPlugins` and `SubstrateGraphBuilderPlugins`.
 */
import { memoizedById } from '../../../model/collections.ts';
import type { Constant } from '../../jvm/constants.ts';
import { ModelIndex } from '../../jvm/model-table.ts';
import { type JavaMethod, JavaType } from '../../jvm/types.ts';
import { AbstractValue, numberValue, PRIMITIVE } from '../../pointsto/translation/abstract-value.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import { cast, testType } from '../../pointsto/translation/objects.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';
import { Residual } from '../../pointsto/translation/residual.ts';

/** Undefined leaves the call as it is. */
type Intrinsic = (emitter: Emitter, args: readonly AbstractValue[]) => AbstractValue | undefined;

const INTRINSICS = new ModelIndex<Intrinsic>({
  'java.lang.Object': { clone, getClass },
  'java.lang.String': {
    length: onText((text) => text.length),
    isEmpty: onText((text) => text === ''),
    charAt: onText((text, index) => (typeof index === 'number' ? text[index]?.charCodeAt(0) : undefined)),
    equals: onText((text, other) => (other === undefined ? undefined : other === text)),
  },
  'java.lang.Class': {
    cast: onClass((emitter, type, value) => cast(emitter, value, type)),
    isInstance: onClass((emitter, type, value) => testType(emitter, value, type)),
    isAssignableFrom,
    isArray: onClass((_, type) => numberValue(Number(type.component !== undefined))),
    isInterface: onClass((_, type) => numberValue(Number(type.isInterface))),
    isPrimitive: onClass((_, type) => numberValue(Number(type.isPrimitive))),
  },
});

export function invocationPlugins(emitter: Emitter): Pass {
  const intrinsicOf = memoizedById((method: JavaMethod) => INTRINSICS.of(method));
  return { intrinsify: (callee, args) => intrinsicOf(callee)?.(emitter, args) };
}

function clone(emitter: Emitter, [original]: readonly AbstractValue[]): AbstractValue {
  emitter.emit(Residual.Call);
  return new AbstractValue(emitter.operandOf(original), original.arrayType).withoutNull();
}

function getClass(emitter: Emitter, [subject]: readonly AbstractValue[]): AbstractValue {
  if (subject.exactType) return emitter.constant(subject.exactType);
  const { classType } = emitter.nodes;
  emitter.emit(Residual.Calculation);
  emitter.use(classType);
  return new AbstractValue(emitter.nodes.ofContent(classType)).exactly(classType).from({ kind: 'class', subject });
}

/** A constant receiver becomes a type test, which needs no `Class` object. What remains is as costly as a cast. */
function isAssignableFrom(emitter: Emitter, [{ constant: type }, other]: readonly AbstractValue[]): AbstractValue {
  if (!(type instanceof JavaType)) emitter.operandOf(other);
  else if (other.constant instanceof JavaType) return numberValue(Number(other.constant.isSubtypeOf(type)));
  else if (other.origin?.kind === 'class') return testType(emitter, other.origin.subject, type);
  emitter.emit(Residual.Cast);
  return PRIMITIVE;
}

function onText(apply: (text: string, argument: Constant | undefined) => number | boolean | undefined): Intrinsic {
  return (_, args) => {
    const { constant } = args[0];
    const result = typeof constant === 'string' ? apply(constant, args.at(1)?.constant) : undefined;
    return result === undefined ? undefined : numberValue(Number(result));
  };
}

function onClass(apply: (emitter: Emitter, type: JavaType, argument: AbstractValue) => AbstractValue): Intrinsic {
  return (emitter, [{ constant }, argument]) =>
    constant instanceof JavaType ? apply(emitter, constant, argument) : undefined;
}
