/** Methods of the JDK that amount to an instruction. A compiler treats them so, and they then steer branches as well. */

import type { Constant } from '../../jvm/constants.ts';
import { JavaType } from '../../jvm/types.ts';
import type { Emitter } from './emitter.ts';
import { exactly, numberTerm, PRIMITIVE, Term } from './term.ts';
import { Throws } from './throws.ts';
import { cast, test } from './type-tests.ts';

/** Undefined leaves the call as it is. */
export type Intrinsic = (emitter: Emitter, args: readonly Term[]) => Term | undefined;

/** By class, then by name and descriptor. */
const INTRINSICS: ReadonlyMap<string, Readonly<Record<string, Intrinsic | undefined>>> = new Map(
  Object.entries({
    'java.lang.Object': {
      'clone()Ljava/lang/Object;': clone,
      'getClass()Ljava/lang/Class;': getClass,
    },
    'java.lang.String': {
      'length()I': onText((text) => text.length),
      'isEmpty()Z': onText((text) => text === ''),
      'charAt(I)C': onText((text, index) => (typeof index === 'number' ? text[index]?.charCodeAt(0) : undefined)),
      'equals(Ljava/lang/Object;)Z': onText((text, other) => (other === undefined ? undefined : other === text)),
    },
    'java.lang.Class': {
      'cast(Ljava/lang/Object;)Ljava/lang/Object;': onConstant((emitter, type, value) => cast(emitter, value, type)),
      'isInstance(Ljava/lang/Object;)Z': onConstant((emitter, type, value) => test(emitter, value, type, true)),
      'isAssignableFrom(Ljava/lang/Class;)Z': isAssignableFrom,
      'isArray()Z': onConstant((_, type) => numberTerm(Number(type.component !== undefined))),
      'isInterface()Z': onConstant((_, type) => numberTerm(Number(type.isInterface))),
      'isPrimitive()Z': onConstant((_, type) => numberTerm(Number(type.isPrimitive))),
    },
  }),
);

export function intrinsicOf(owner: string, name: string, descriptor: string): Intrinsic | undefined {
  return INTRINSICS.get(owner)?.[name + descriptor];
}

function clone(emitter: Emitter, [original]: readonly Term[]): Term {
  emitter.cost++;
  emitter.mayThrow(Throws.Anything);
  return new Term(emitter.operandOf(original), original.arrayType).withoutNull();
}

function getClass(emitter: Emitter, [subject]: readonly Term[]): Term {
  if (subject.exactType) return emitter.constant(subject.exactType);
  emitter.cost++;
  const { classType } = emitter.nodes;
  const result = exactly(new Term(emitter.nodes.ofContent(classType)), classType);
  emitter.embed(classType);
  result.origin = { kind: 'class', subject };
  return result;
}

/** A constant receiver becomes a type test, which needs no `Class` object. Either way it is too large to inline. */
function isAssignableFrom(emitter: Emitter, [receiver, other]: readonly Term[]): Term {
  const { constant: type } = receiver;
  if (!(type instanceof JavaType)) emitter.operandOf(other);
  else if (other.constant instanceof JavaType) return numberTerm(Number(other.constant.isSubtypeOf(type)));
  else if (other.origin?.kind === 'class') return test(emitter, other.origin.subject, type, true);
  emitter.spendAll();
  emitter.mayThrow(Throws.Check);
  return PRIMITIVE;
}

function onText(apply: (text: string, argument: Constant | undefined) => number | boolean | undefined): Intrinsic {
  return (_, [{ constant }, argument]) => {
    const result = typeof constant === 'string' ? apply(constant, argument?.constant) : undefined;
    return result === undefined ? undefined : numberTerm(Number(result));
  };
}

function onConstant(apply: (emitter: Emitter, type: JavaType, argument: Term) => Term | undefined): Intrinsic {
  return (emitter, [{ constant }, argument]) =>
    constant instanceof JavaType ? apply(emitter, constant, argument) : undefined;
}
