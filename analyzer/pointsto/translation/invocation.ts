/** Decides what becomes of a call: a pass or a listener replaces it, or it stays for the solver to link. */
import { isSignaturePolymorphic, selectCallee } from '../../jvm/resolution.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Argument, Folding } from '../listener.ts';
import { Dispatch } from '../operations.ts';
import { type AbstractValue, anyReference } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import { Residual } from './residual.ts';

/**
 * The receiver, if any, must be known not to be null. `returnType` differs from the target's only if that is signature
 * polymorphic.
 */
export function invoke(
  emitter: Emitter,
  target: JavaMethod,
  isVirtual: boolean,
  args: readonly AbstractValue[],
  returnType = target.returnType,
): AbstractValue {
  if (emitter.halted) return anyReference();
  if (emitter.answers.omits?.(emitter.method, target)) {
    emitter.emit(Residual.Opaque);
    return emitter.anyValue(returnType);
  }
  const exactType = isVirtual ? args[0].exactType : undefined;
  const callee = exactType ? selectCallee(exactType, target) : target;
  if (!callee) return emitter.halt();
  const isCalleeKnown = !isVirtual || exactType !== undefined;

  const replaced =
    (isCalleeKnown && emitter.passes.intrinsify(callee, args, returnType)) || foldByModel(emitter, callee, args);
  if (replaced) return replaced;
  if (!isCalleeKnown) return emitter.call(target, Dispatch.Virtual, args);
  if (callee.isAbstract) return emitter.halt();
  if (callee.isStatic) emitter.ensureInitialized(callee.owner);
  const dispatch = isVirtual ? Dispatch.Virtual : callee.isStatic ? Dispatch.Static : Dispatch.Direct;
  if (!isSignaturePolymorphic(callee)) {
    return emitter.passes.inline(callee, isVirtual, args) ?? emitter.call(target, dispatch, args);
  }
  for (const argument of args) emitter.operandOf(argument);
  emitter.call(target, dispatch, callee.isStatic ? [anyReference()] : [args[0], anyReference()]);
  return emitter.anyValue(returnType);
}

function foldByModel(emitter: Emitter, target: JavaMethod, args: readonly AbstractValue[]): AbstractValue | undefined {
  const folding = askModels(emitter, target, args);
  if (folding?.kind === 'throws') return emitter.halt();
  if (folding?.kind !== 'returns') return undefined;
  const result = emitter.oneOf([folding.value]);
  if (folding.initializes) emitter.ensureInitialized(folding.initializes);
  if (result.constant === undefined) emitter.emit(Residual.Opaque);
  return result;
}

function askModels(emitter: Emitter, target: JavaMethod, args: readonly AbstractValue[]): Folding | undefined {
  const models = emitter.answers.modelsOf(target);
  if (models.length === 0) return undefined;
  const { root: caller, rootBci: bci, method } = emitter;
  const call = { target, arguments: args.map(argumentOf), callingClass: method.owner, caller, bci };
  for (const model of models) {
    const folding = model(call);
    if (folding?.facts) emitter.use(folding.facts);
    if (folding && folding.kind !== 'stays') return folding;
  }
  return undefined;
}

function argumentOf({ constant, origin }: AbstractValue): Argument {
  return origin?.kind === 'array' ? [...origin.elements] : constant;
}
