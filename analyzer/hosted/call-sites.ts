/** Runs `invokedynamic`, for the bootstrap methods that the IR lowers. Any other gives an unknown result. */
import { splitDescriptor } from '../../model/descriptors.ts';
import {
  callSiteAt,
  concatPiecesAt,
  lambdaSiteAt,
  loweringOf,
  recordFieldsAt,
  switchLabelsAt,
} from '../ir/call-sites.ts';
import { Op } from '../ir/instructions.ts';
import { lambdaClass } from '../ir/lambda-class.ts';
import { box } from './boxes.ts';
import { invoke } from './dispatch.ts';
import type { StackFrame } from './frame.ts';
import { instanceTest, loadField } from './instructions/objects.ts';
import { widthOf } from './layout.ts';
import { stringOf } from './models/strings.ts';
import { type Closure, JavaObject, type JavaValue, SOME_NUMBER, someValue, ValueSet } from './values.ts';

interface DynamicCall {
  readonly frame: StackFrame;
  readonly name: string;
  /** The descriptors of the parameters, then that of the result. */
  readonly descriptors: readonly string[];
  readonly args: readonly JavaValue[];
}

const LOWERED = new Map([
  [Op.Lambda, makeLambda],
  [Op.Concat, concatenate],
  [Op.RecordMethod, recordMethod],
  [Op.PatternSwitch, patternSwitch],
]);

export function invokeDynamic(frame: StackFrame): void {
  const { context } = frame.code;
  const { name, descriptor } = callSiteAt(context, frame.operand);
  const descriptors = splitDescriptor(descriptor);
  const op = loweringOf(context, frame.operand);
  const call = { frame, name, descriptors, args: frame.popArguments(descriptors, 0) };
  if (op !== Op.Lambda) frame.machine.useUnknown();
  frame.push((LOWERED.get(op) ?? unknownResult)(call), widthOf(descriptors[descriptors.length - 1]));
}

function makeLambda({ frame, args }: DynamicCall): JavaValue {
  const { machine, links } = frame;
  const type = machine.resolved(lambdaClass(links, frame.method, frame.operand));
  const { implementation, captured } = lambdaSiteAt(links.context, frame.operand);
  const { method: target } = machine.resolved(links.call(implementation.member));
  const closure: Closure = { target, handleKind: implementation.kind, captures: captured };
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

function unknownResult({ frame, descriptors }: DynamicCall): JavaValue {
  return someValue(frame.machine.hierarchy.findByDescriptor(descriptors[descriptors.length - 1]));
}

function concatenate({ frame, descriptors, args }: DynamicCall): JavaValue {
  const { machine, code, operand } = frame;
  const texts = concatPiecesAt(code.context, operand).map((piece) =>
    typeof piece === 'string' ? piece : stringOf(machine, args[piece] ?? null, descriptors[piece] ?? 'V'),
  );
  return texts.includes(undefined) ? machine.someString() : machine.chargeFor(texts.join(''));
}

function recordMethod({ frame, name, args: [record, other] }: DynamicCall): JavaValue {
  const { machine, links } = frame;
  if (name === 'toString') return machine.someString();
  const fields = recordFieldsAt(links.context, frame.operand).map((index) => machine.resolved(links.field(index)));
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
function patternSwitch({ frame, args: [subject, first] }: DynamicCall): JavaValue {
  const { machine, links } = frame;
  if (subject === null) return -1;
  if (subject instanceof ValueSet || typeof first !== 'number') return SOME_NUMBER;
  const labels = switchLabelsAt(links.context, frame.operand);
  for (let index = first; index < labels.length; index++) {
    const label = labels[index];
    if (label === undefined) return SOME_NUMBER;
    if (machine.typeOf(subject).isSubtypeOf(machine.resolved(links.type(label)))) return index;
  }
  return labels.length;
}
