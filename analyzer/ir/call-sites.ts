/** `invokedynamic` and dynamic constants. A site whose bootstrap method is one that javac uses gets an op of its own. */
import { splitDescriptor, typeNameOf } from '../../model/descriptors.ts';
import { ClassFormatError } from '../input/classfile/byte-reader.ts';
import type { CodeContext } from '../input/classfile/code.ts';
import { type MemberReference, Tag } from '../input/classfile/constant-pool.ts';
import { Op } from './instructions.ts';

const LOWERINGS: ReadonlyMap<string, Op> = new Map([
  ['java.lang.invoke.LambdaMetafactory#metafactory', Op.Lambda],
  ['java.lang.invoke.LambdaMetafactory#altMetafactory', Op.Lambda],
  ['java.lang.invoke.StringConcatFactory#makeConcat', Op.Concat],
  ['java.lang.invoke.StringConcatFactory#makeConcatWithConstants', Op.Concat],
  ['java.lang.runtime.ObjectMethods#bootstrap', Op.RecordMethod],
  ['java.lang.runtime.SwitchBootstraps#typeSwitch', Op.PatternSwitch],
  ['java.lang.runtime.SwitchBootstraps#enumSwitch', Op.PatternSwitch],
]);

export interface CallSite {
  readonly name: string;
  readonly descriptor: string;
  readonly bootstrap: MemberReference;
  /** Indices into the constant pool: of the bootstrap method's handle, and of its static arguments. */
  readonly handle: number;
  readonly constants: readonly number[];
}

/** `site` is the index of an InvokeDynamic or Dynamic entry, here and below. */
export function callSiteAt({ pool, bootstrapMethods }: CodeContext, site: number): CallSite {
  const { name, descriptor, bootstrap } = pool.dynamic(site);
  const entry = bootstrapMethods.at(bootstrap);
  if (!entry) throw new ClassFormatError(`it has no bootstrap method ${bootstrap}`);
  const { handle, arguments: constants } = entry;
  return { name, descriptor, bootstrap: pool.member(pool.methodHandle(handle).member), handle, constants };
}

export function loweringOf(context: CodeContext, site: number): Op {
  const { owner, name } = callSiteAt(context, site).bootstrap;
  return LOWERINGS.get(`${owner}#${name}`) ?? Op.InvokeDynamic;
}

export interface LambdaSite {
  /** The functional interface first. */
  readonly interfaces: readonly string[];
  /** The name of the interface method, and its descriptor followed by those of its bridges. */
  readonly methodName: string;
  readonly descriptors: readonly string[];
  /** The interface method's descriptor with the type arguments of this site. */
  readonly instantiatedDescriptor: string;
  /** The descriptors of the captured values. */
  readonly captured: readonly string[];
  /** The method that holds the body: the kind of its handle, and its index in the constant pool. */
  readonly implementation: { readonly kind: number; readonly member: number };
  readonly isSerializable: boolean;
}

// The flags of `LambdaMetafactory.altMetafactory`.
const SERIALIZABLE = 1;
const MARKERS = 2;
const BRIDGES = 4;

export function lambdaSiteAt(context: CodeContext, site: number): LambdaSite {
  const { pool } = context;
  const { name, descriptor, constants } = callSiteAt(context, site);
  const [erased, implementation, instantiated, flagsAt, ...rest] = constants;
  const flags = flagsAt === undefined ? 0 : Number(pool.literal(flagsAt));
  const takeCountedList = (): number[] => rest.splice(0, 1 + Number(pool.literal(rest[0]))).slice(1);
  const markers = flags & MARKERS ? takeCountedList().map((index) => pool.className(index)) : [];
  const bridges = flags & BRIDGES ? takeCountedList() : [];
  const isSerializable = (flags & SERIALIZABLE) !== 0;
  const captured = splitDescriptor(descriptor);
  const functional = typeNameOf(captured.pop() ?? '');
  return {
    interfaces: [...new Set([functional, ...markers, ...(isSerializable ? ['java.io.Serializable'] : [])])],
    methodName: name,
    descriptors: [...new Set([erased, ...bridges].map((index) => pool.methodType(index)))],
    instantiatedDescriptor: pool.methodType(instantiated),
    captured,
    implementation: pool.methodHandle(implementation),
    isSerializable,
  };
}

// The tags in a recipe of `StringConcatFactory`.
const OPERAND_TAG = '\u0001';
const CONSTANT_TAG = '\u0002';

/** The pieces of a concatenation in order. A number is the index of an operand. */
export function concatPiecesAt(context: CodeContext, site: number): (string | number)[] {
  const { descriptor, constants } = callSiteAt(context, site);
  if (constants.length === 0) return [...splitDescriptor(descriptor).slice(1).keys()];
  const [recipe, ...texts] = constants.map((index) => String(context.pool.literal(index)));
  let operands = 0;
  return recipe
    .split(new RegExp(`([${OPERAND_TAG}${CONSTANT_TAG}])`))
    .filter((piece) => piece !== '')
    .map((piece) => (piece === OPERAND_TAG ? operands++ : piece === CONSTANT_TAG ? (texts.shift() ?? '') : piece));
}

/** The fields that a record's `toString`, `hashCode` or `equals` reads, as indices into the constant pool. */
export function recordFieldsAt(context: CodeContext, site: number): number[] {
  const [_record, _names, ...getters] = callSiteAt(context, site).constants;
  return getters.map((getter) => context.pool.methodHandle(getter).member);
}

/** For each label of a pattern switch, the index of its class in the constant pool. Undefined for a constant label. */
export function switchLabelsAt(context: CodeContext, site: number): (number | undefined)[] {
  const { constants } = callSiteAt(context, site);
  return constants.map((label) => (context.pool.tagAt(label) === Tag.Class ? label : undefined));
}
