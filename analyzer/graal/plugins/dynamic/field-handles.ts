/**
 * A field that is written through `Unsafe`, a `VarHandle` or a field updater has no `putfield`, so it would seem to stay
 * at its default. The call that names it often goes unseen: it ran at build time, or is behind a helper. But it is in
 * the initializer of the class that keeps the offset or the handle, with the field's name as a literal.
 */
import { memoized } from '../../../../model/collections.ts';
import { Access } from '../../../input/classfile/access.ts';
import { classAttribute } from '../../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../../input/classfile/byte-reader.ts';
import { isInvoke, Op } from '../../../ir/instructions.ts';
import { readableIrOf } from '../../../ir/ir-of.ts';
import type { MethodIR, Value } from '../../../ir/method-ir.ts';
import type { FieldDefinition } from '../../../jvm/definition.ts';
import type { Hierarchy } from '../../../jvm/hierarchy.ts';
import type { JavaField, JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import { impliedBy } from './provenance.ts';
import { accessFacts } from './reflection.ts';

const VAR_HANDLE = 'Ljava/lang/invoke/VarHandle;';
const HANDLES = new Set([
  VAR_HANDLE,
  'Ljava/util/concurrent/atomic/AtomicIntegerFieldUpdater;',
  'Ljava/util/concurrent/atomic/AtomicLongFieldUpdater;',
  'Ljava/util/concurrent/atomic/AtomicReferenceFieldUpdater;',
]);

export interface FieldHandles {
  /** For a static final field that holds a `VarHandle`: the instance field, of a reference type, that it accesses. */
  targetOf(holder: JavaField): JavaField | undefined;
  /** Is a field the target of such a handle, in its own class or in the host of its nest? */
  isTarget(field: JavaField): boolean;
  /** What follows if a handle is used where the analysis does not see the access. */
  onEscape(holder: JavaField): Fact[];
  /** Lets every other field that has an offset or a handle hold anything. */
  readonly listener: Listener;
}

/** Without `followsAccesses`, no handle has a target. */
export function createFieldHandles(hierarchy: Hierarchy, followsAccesses: boolean): FieldHandles {
  const targetsIn = memoized((type: JavaType): ReadonlyMap<JavaField, JavaField> => {
    const ir = followsAccesses && type.definition.fields.some(isVarHandle) ? initializerOf(type) : undefined;
    return (ir && unlessMalformed(() => varHandlesMadeIn(hierarchy, type, ir))) ?? NO_TARGETS;
  });
  const targetOf = (holder: JavaField): JavaField | undefined =>
    holder.descriptor === VAR_HANDLE ? targetsIn(holder.owner).get(holder) : undefined;
  const isTargetIn = (type: JavaType | undefined, field: JavaField): boolean =>
    type !== undefined && [...targetsIn(type).values()].includes(field);

  function holdAnything(fields: readonly JavaField[], holder: JavaType): Fact[] {
    const provenance = impliedBy(holder, 'its initializer makes an offset or a handle for a field');
    return fields.flatMap((field) => accessFacts(field, provenance));
  }

  function onEscape(holder: JavaField): Fact[] {
    const target = targetOf(holder);
    return target ? holdAnything([target], holder.owner) : [];
  }

  return {
    targetOf,
    onEscape,
    isTarget(field) {
      const host = unlessMalformed(() => classAttribute(field.owner.definition.attributes, 'NestHost'));
      return isTargetIn(field.owner, field) || (host !== undefined && isTargetIn(hierarchy.find(host), field));
    },
    listener: {
      typeReachable(type) {
        const ir = type.definition.fields.some(mayHoldOffset) ? initializerOf(type) : undefined;
        const named = ir && unlessMalformed(() => fieldsNamedIn(hierarchy, ir));
        return (
          named &&
          holdAnything(
            named.filter((field) => !isTargetIn(type, field)),
            type,
          )
        );
      },
      // A read that is not folded gives a handle that is no constant.
      fieldRead: (field) => (field.descriptor === VAR_HANDLE ? onEscape(field) : undefined),
    },
  };
}

const NO_TARGETS: ReadonlyMap<JavaField, JavaField> = new Map();

function initializerOf(type: JavaType): MethodIR | undefined {
  const initializer = type.method('<clinit>');
  return initializer && readableIrOf(initializer);
}

function isVarHandle({ flags, descriptor }: FieldDefinition): boolean {
  return (flags & Access.Static) !== 0 && descriptor === VAR_HANDLE;
}

function mayHoldOffset(field: FieldDefinition): boolean {
  if (!(field.flags & Access.Static)) return false;
  return field.descriptor === 'J' ? !field.attributes?.find('ConstantValue') : HANDLES.has(field.descriptor);
}

/** The fields whose class and name are both among the literals of a method. */
function fieldsNamedIn(hierarchy: Hierarchy, ir: MethodIR): JavaField[] {
  const strings = new Set<unknown>();
  const classes = new Set<string>();
  for (let value = 0; value < ir.valueCount; value++) {
    if (ir.op(value) === Op.String) strings.add(ir.literal(value));
    else if (ir.op(value) === Op.Class) classes.add(ir.typeName(value));
  }
  if (strings.size === 0) return [];
  return [...classes].flatMap((owner) => hierarchy.find(owner)?.fields.filter(({ name }) => strings.has(name)) ?? []);
}

/** By the field that holds it: each `HANDLE = lookup.findVarHandle(Owner.class, "name", …)` that goes nowhere else. */
function varHandlesMadeIn(hierarchy: Hierarchy, type: JavaType, ir: MethodIR): Map<JavaField, JavaField> {
  const targets = new Map<JavaField, JavaField>();
  for (let value = 0; value < ir.valueCount; value++) {
    if (ir.op(value) !== Op.PutStatic && ir.op(value) !== Op.GetStatic) continue;
    const { owner, name } = ir.member(value);
    const holder = owner === type.name ? type.field(name, VAR_HANDLE) : undefined;
    if (!holder?.isFinal) continue;
    const target = ir.op(value) === Op.PutStatic ? fieldFoundBy(hierarchy, type, ir, ir.operand(value, 0)) : undefined;
    if (target && !target.isStatic && !target.isPrimitive) targets.set(holder, target);
    else targets.delete(holder);
  }
  return targets;
}

/** The JDK's own helper may leave out the class, which is then that of the look-up. */
function fieldFoundBy(hierarchy: Hierarchy, caller: JavaType, ir: MethodIR, call: Value): JavaField | undefined {
  if (!isInvoke(ir.op(call)) || ir.member(call).name !== 'findVarHandle') return undefined;
  const [_lookup, ...args] = ir.operands(call);
  const name = args.length >= 2 ? ir.literal(args[args.length - 2]) : undefined;
  const named = args.length === 3 && ir.op(args[0]) === Op.Class ? hierarchy.find(ir.typeName(args[0])) : undefined;
  return typeof name === 'string' ? (args.length === 2 ? caller : named)?.field(name) : undefined;
}
