/** `invokedynamic`, for the bootstrap methods that compilers use. */
import { splitDescriptor } from '../../model/descriptors.ts';
import type { BootstrapMethod } from '../input/classfile/attributes.ts';
import { ClassFormatError } from '../input/classfile/byte-reader.ts';
import type { CodeContext } from '../input/classfile/code.ts';
import { Tag } from '../input/classfile/constant-pool.ts';
import { lambdaClass } from '../ir/lambda-class.ts';
import { JavaType } from '../jvm/types.ts';
import { box } from './boxes.ts';
import { invoke } from './dispatch.ts';
import type { StackFrame } from './frame.ts';
import { constantAt } from './instructions/moves.ts';
import { instanceTest, loadField } from './instructions/objects.ts';
import { widthOf } from './layout.ts';
import { stringOf } from './models/strings.ts';
import { someString } from './strings.ts';
import { type Closure, JavaObject, type JavaValue, SOME_NUMBER, someValue, ValueSet } from './values.ts';

interface CallSite {
  readonly frame: StackFrame;
  readonly name: string;
  readonly parts: readonly string[];
  readonly args: readonly JavaValue[];
  /** Indices into the constant pool. */
  readonly constants: readonly number[];
}

// The placeholders of a concatenation's recipe.
const ARGUMENT = '\u0001';
const CONSTANT = '\u0002';

const BOOTSTRAPS: Readonly<Record<string, (site: CallSite) => JavaValue>> = {
  'java.lang.invoke.StringConcatFactory': concatenate,
  'java.lang.runtime.ObjectMethods': recordMethod,
  'java.lang.runtime.SwitchBootstraps': patternSwitch,
};

export function invokeDynamic(frame: StackFrame): void {
  const { pool } = frame.code.context;
  const { name, descriptor } = pool.dynamic(frame.operand);
  const parts = splitDescriptor(descriptor);
  const { owner, constants } = bootstrapOf(frame.code.context, frame.operand);
  const site = { frame, name, parts, args: frame.popArguments(parts, 0), constants };
  if (owner !== LAMBDA_FACTORY) frame.machine.useUnknown();
  const link = owner === LAMBDA_FACTORY ? makeLambda : (BOOTSTRAPS[owner] ?? unknownResult);
  frame.push(link(site), widthOf(parts[parts.length - 1]));
}

export const LAMBDA_FACTORY = 'java.lang.invoke.LambdaMetafactory';

/** The class of an InvokeDynamic entry's bootstrap method, and that method's own arguments. */
export function bootstrapOf(
  { pool, bootstrapMethods }: CodeContext,
  index: number,
): { owner: string; constants: BootstrapMethod['arguments'] } {
  const entry = bootstrapMethods[pool.dynamic(index).bootstrap];
  if (!entry) throw new ClassFormatError('it lacks a bootstrap method');
  return { owner: pool.member(pool.methodHandle(entry.handle).member).owner, constants: entry.arguments };
}

function makeLambda({ frame, parts, args, constants }: CallSite): JavaValue {
  const { machine, links } = frame;
  const type = machine.resolved(lambdaClass(links, frame.method, frame.operand));
  const { kind, member } = links.context.pool.methodHandle(constants[1]);
  const { method: target } = machine.resolved(links.call(member));
  const closure: Closure = { target, handleKind: kind, captures: parts.slice(0, -1) };
  machine.prepareLambda(type, args.length);
  if (args.length === 0) {
    return machine.canonical(type.name, () =>
      Object.assign(new JavaObject(type, [], machine.sharedJournal), { closure }),
    );
  }
  const lambda = Object.assign(machine.allocate(type), { closure });
  lambda.slots.splice(0, args.length, ...args);
  return lambda;
}

function unknownResult({ frame, parts }: CallSite): JavaValue {
  return someValue(frame.machine.hierarchy.findByDescriptor(parts[parts.length - 1]));
}

function concatenate({ frame, parts, args, constants }: CallSite): JavaValue {
  const texts = args.map((value, index) => stringOf(frame.machine, value, parts[index]));
  const [recipe = ARGUMENT.repeat(args.length), ...fixed] = constants.map((index) => String(constantAt(frame, index)));
  if (texts.includes(undefined)) return someString(frame.machine);
  const piece = (unit: string): string | undefined =>
    unit === ARGUMENT ? texts.shift() : unit === CONSTANT ? fixed.shift() : unit;
  return frame.machine.chargeFor([...recipe].map(piece).join(''));
}

function recordMethod({ frame, name, args: [record, other], constants }: CallSite): JavaValue {
  const { machine, links } = frame;
  if (name === 'toString') return someString(machine);
  const fields = constants
    .slice(2)
    .map((at) => machine.resolved(links.field(links.context.pool.methodHandle(at).member)));
  const componentsOf = (object: JavaValue): JavaObject =>
    machine.makeArray(
      'java.lang.Object',
      fields.map((field) => {
        const value = loadField(machine, object, field);
        return field.isPrimitive ? box(machine, value, field.descriptor) : value;
      }),
    );
  if (name === 'hashCode') {
    const hashes = componentsOf(record).slots.map((it) => invoke(machine, 'java.util.Objects#hashCode', it));
    return hashes.every((hash) => typeof hash === 'number')
      ? hashes.reduce((sum, hash) => (Math.imul(sum, 31) + hash) | 0, 0)
      : SOME_NUMBER;
  }
  const comparable = instanceTest(machine, other, frame.method.owner);
  if (comparable !== 1) return comparable;
  const equals = 'java.util.Arrays#equals([Ljava/lang/Object;[Ljava/lang/Object;)Z';
  return invoke(machine, equals, componentsOf(record), componentsOf(other));
}

/** The index of the first label that matches, where the labels are types. */
function patternSwitch({ frame, args: [subject, first], constants }: CallSite): JavaValue {
  if (subject === null) return -1;
  if (subject instanceof ValueSet || typeof first !== 'number') return SOME_NUMBER;
  for (let index = first; index < constants.length; index++) {
    const isType = frame.code.context.pool.tagAt(constants[index]) === Tag.Class;
    const label = isType ? constantAt(frame, constants[index]) : undefined;
    if (!(label instanceof JavaType)) return SOME_NUMBER;
    if (frame.machine.typeOf(subject).isSubtypeOf(label)) return index;
  }
  return constants.length;
}
