/** The instructions that `invokedynamic` is lowered to, as the allocations and calls that they amount to. */
import { splitDescriptor } from '../../../model/descriptors.ts';
import { Tag } from '../../input/classfile/constant-pool.ts';
import { callSiteAt, recordFieldsAt, switchLabelsAt } from '../../ir/call-sites.ts';
import { Op } from '../../ir/instructions.ts';
import { lambdaClass } from '../../ir/lambda-class.ts';
import type { HeapObject } from '../../jvm/constants.ts';
import { CallLink, type Links, Missing } from '../../jvm/links.ts';
import { JavaField, JavaType } from '../../jvm/types.ts';
import { Mode } from '../operations.ts';
import { type AbstractValue, numberValue, PRIMITIVE } from './abstract-value.ts';
import type { Emitter } from './emitter.ts';
import { loadField, storeField } from './field-access.ts';
import { allocate } from './objects.ts';
import { Residual } from './residual.ts';
import { callWith } from './synthetic-body.ts';

type Arguments = readonly AbstractValue[];

/** `site` is an index into the constant pool of `links`. */
export function translateCallSite(
  emitter: Emitter,
  op: Op,
  links: Links,
  site: number,
  args: Arguments,
): AbstractValue {
  // Linking a call site can fail.
  emitter.emit(Residual.Opaque);
  if (op === Op.Lambda) return makeLambda(emitter, links, site, args);
  emitter.emit(Residual.Branch, op === Op.Concat ? Residual.Concatenation : Residual.Branch);
  if (emitter.halted) return PRIMITIVE;
  switch (op) {
    case Op.Concat:
      return concatenate(emitter, links, site, args);
    case Op.RecordMethod:
      return recordMethod(emitter, links, site, args[0] ?? PRIMITIVE);
    case Op.PatternSwitch:
      return patternSwitch(emitter, links, site, args[0] ?? PRIMITIVE);
    default:
      return linkAtRunTime(emitter, links, site);
  }
}

const singletons = new WeakMap<JavaType, HeapObject>();

/** A lambda that captures nothing is made once, before the program starts. */
function makeLambda(emitter: Emitter, links: Links, site: number, captured: Arguments): AbstractValue {
  const type = lambdaClass(links, emitter.method, site);
  if (type instanceof Missing) return emitter.halt(type);
  if (captured.length === 0) {
    const singleton = singletons.get(type) ?? { type, contentsOf: () => [], elements: () => [] };
    singletons.set(type, singleton);
    return emitter.constant(singleton);
  }
  const lambda = allocate(emitter, type);
  for (const [i, field] of type.fields.entries()) storeField(emitter, field, captured[i], lambda);
  return lambda;
}

function concatenate(emitter: Emitter, { context }: Links, site: number, args: Arguments): AbstractValue {
  const { descriptor, constants } = callSiteAt(context, site);
  const types = splitDescriptor(descriptor);
  for (const text of constants) if (context.pool.tagAt(text) === Tag.String) emitter.use(context.pool.string(text));
  for (const [i, argument] of args.entries()) {
    emitter.residuals.add(Residual.Append);
    stringify(emitter, argument, types[i]);
  }
  return allocate(emitter, emitter.nodes.stringType);
}

function recordMethod(emitter: Emitter, links: Links, site: number, record: AbstractValue): AbstractValue {
  const { name } = links.context.pool.dynamic(site);
  for (const index of recordFieldsAt(links.context, site)) {
    const field = links.field(index);
    if (!(field instanceof JavaField)) continue;
    const value = loadField(emitter, field, record);
    if (name === 'toString') stringify(emitter, value, field.descriptor);
    else if (!field.isPrimitive) callJdk(emitter, `java.util.Objects#${name}`, [value, value]);
  }
  return name === 'toString' ? allocate(emitter, emitter.nodes.stringType) : PRIMITIVE;
}

/** The index of a label that can match; -1 for null, and the number of labels for no match. */
function patternSwitch(emitter: Emitter, links: Links, site: number, subject: AbstractValue): AbstractValue {
  const labels = switchLabelsAt(links.context, site);
  const arms = labels.map((label, i) => (): AbstractValue => {
    const type = label === undefined ? undefined : links.type(label);
    if (type instanceof JavaType && subject !== PRIMITIVE) emitter.filter(subject, type, Mode.Instance);
    return numberValue(i);
  });
  const unmatched = subject.nonNull ? [labels.length] : [labels.length, -1];
  return emitter.choose([...arms, ...unmatched.map((index) => () => numberValue(index))]);
}

/** Any other bootstrap method runs with the program, and may link the site to any of the handles that it is given. */
function linkAtRunTime(emitter: Emitter, links: Links, site: number): AbstractValue {
  const { handle, constants, descriptor } = callSiteAt(links.context, site);
  for (const constant of [handle, ...constants]) useHandle(emitter, links, constant);
  return emitter.anyValue(descriptor.slice(descriptor.lastIndexOf(')') + 1));
}

/** If a constant is the handle of a method, something may call that method. */
export function useHandle(emitter: Emitter, links: Links, constant: number): void {
  const { pool } = links.context;
  if (pool.tagAt(constant) !== Tag.MethodHandle) return;
  const { member } = pool.methodHandle(constant);
  const link = pool.tagAt(member) === Tag.Field ? undefined : links.call(member);
  if (!(link instanceof CallLink)) return;
  const { method } = link;
  emitter.emit(Residual.Branch);
  emitter.fork(() =>
    callWith(emitter, method, true, method.name === '<init>' ? [allocate(emitter, method.owner)] : []),
  );
}

function stringify(emitter: Emitter, value: AbstractValue, descriptor: string): void {
  if (descriptor === 'Ljava/lang/String;') return;
  const type = descriptor.length > 1 ? 'Ljava/lang/Object;' : descriptor.replace(/[BS]/, 'I');
  callJdk(emitter, `java.lang.String#valueOf(${type})Ljava/lang/String;`, [value]);
}

function callJdk(emitter: Emitter, name: string, args: Arguments): void {
  const method = emitter.hierarchy.findMethod(name);
  if (method) callWith(emitter, method, false, args);
}
