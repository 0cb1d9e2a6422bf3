/**
 * Follows one method through the builder's own code, and keeps what it does to the JDK. Within one summary, each of the
 * builder's methods has one set of values for each parameter. What the empty program was seen to do is in the base image,
 * and is kept only where a value from outside takes part in it.
 */
import type { Step, Summary, Value } from '../../analyzer/graal/profile/format.ts';
import type { BuilderFields } from './builder-fields.ts';
import {
  anyOf,
  argumentTypesOf,
  isCovered,
  isFlowing,
  isNovel,
  narrow,
  opaqueResultOf,
  signatureOf,
} from './estimates.ts';
import { hasKind, type Knowledge, ownerOf } from './knowledge.ts';
import type { Call, Effect, Operand } from './recording.ts';
import { orderSteps, type Pending } from './steps.ts';

interface Frame {
  readonly name: string;
  readonly effects: readonly Effect[];
  readonly inBaseImage: boolean;
  readonly parameters: Set<Value>[];
  readonly produced: Map<number, Set<Value>>;
  readonly result: Set<Value>;
}

export function summarizer(knowledge: Knowledge, builderFields: BuilderFields): (method: string) => Summary {
  const { code, baseMethods, baseFields, baseTypes, objects, dispatches } = knowledge;
  const isUnseen = (value: Value): boolean => isNovel(knowledge, value);
  /** The field that the profile has for it, if any. */
  const storedAs = ({ field, jdk }: { field: string; jdk?: true }): string | undefined =>
    jdk || knowledge.isGenerated(ownerOf(field)) ? field : builderFields.standInOf(field);

  return (root) => {
    if (!code.get(root)?.effects) return { returns: opaqueResultOf(knowledge, root) };
    const frames = new Map<string, Frame>();
    const steps = new Map<string, Pending>();
    const allocated = new Set<string>();
    const met = new Set<Value>();
    let changed = true;

    function addAll<T>(set: Set<T>, values: Iterable<T>): void {
      const { size } = set;
      for (const value of values) set.add(value);
      changed ||= set.size > size;
    }

    function addStep(key: string, kind: Step[0], subject: string, ...operands: (readonly Value[])[]): Pending {
      const step = steps.get(key) ?? { kind, subject, operands: operands.map(() => new Set<Value>()) };
      steps.set(key, step);
      for (const [i, values] of operands.entries()) addAll(step.operands[i], values);
      return step;
    }

    /** The builder's code can find objects of its own in the JDK's collections. */
    function noteObjects(constant: Value): void {
      const object = objects.get(constant);
      if (!object || met.has(constant)) return;
      met.add(constant);
      addAll(allocated, [object.type]);
      if (object.baseImage) return;
      for (const held of [...Object.values(object.fields ?? {}).flat(), ...(object.elements ?? [])]) noteObjects(held);
    }

    function use(constant: Value): void {
      noteObjects(constant);
      const initializer = hasKind(constant, '#') ? `${constant.slice(1)}#<clinit>()V` : '';
      if (code.has(initializer)) enter(initializer);
      const object = objects.get(constant);
      const isNew = object ? !object.baseImage : hasKind(constant, '#') && !baseTypes.has(constant.slice(1));
      if (isNew) addStep(`use ${constant}`, 'use', String(constant));
    }

    function enter(name: string): Frame {
      const known = frames.get(name);
      if (known) return known;
      const inBaseImage = baseMethods.get(name)?.parameters !== undefined;
      const effects = code.get(name)?.effects ?? [];
      const frame = { name, effects, inBaseImage, parameters: [], produced: new Map(), result: new Set<Value>() };
      frames.set(name, frame);
      changed = true;
      for (const constant of code.get(name)?.constants ?? []) use(constant);
      return frame;
    }

    function valuesOf({ parameters, produced }: Frame, operand: Operand): Value[] {
      const follow = (source: Value): Value[] => {
        if (!hasKind(source, '$%')) return [source];
        const index = Number(source.slice(1));
        return [...((source[0] === '$' ? parameters[index] : produced.get(index)) ?? [])];
      };
      return narrow(knowledge, operand.sources.flatMap(follow), operand);
    }

    function callBuilder(frame: Frame, call: Call, args: Value[][], isNews: boolean): Value[] {
      const candidates = dispatches.get(call.target) ?? [];
      const isMade = ({ type }: { type: string }): boolean =>
        !!baseTypes.get(type)?.instantiated || allocated.has(type);
      const possible = args[0]?.some(isFlowing) ? candidates : candidates.filter(isMade);
      const selected = call.seenCallees?.length ? call.seenCallees : possible.map((entry) => entry.selected);
      const callees = call.virtual ? selected : [call.target];
      return [...new Set(callees)].flatMap((name) => {
        const isSettled = baseMethods.get(name)?.parameters && !isNews && !isTopLevel(frame, call);
        if (isSettled || !code.get(name)?.effects) return opaqueResultOf(knowledge, name);
        const callee = enter(name);
        for (const [i, values] of args.entries()) {
          callee.parameters[i] ??= new Set();
          addAll(callee.parameters[i], values);
        }
        return [...callee.result];
      });
    }

    function isTopLevel({ name, effects }: Frame, { id }: Call): boolean {
      const returnsIt = (effect: Effect): boolean =>
        effect.kind === 'return' && !!effect.value?.sources.includes(`%${id}`);
      return name === root && effects.some(returnsIt);
    }

    function visitCall(frame: Frame, call: Call): Value[] {
      const args = call.arguments.map((operand) => valuesOf(frame, operand));
      if (args.some(({ length }) => length === 0)) return [];
      // Only a value whose class can vary makes the base image's code do anything new.
      const isNews = argumentTypesOf(call).some(
        (type, i) => args[i].some(isUnseen) || (args[i].some(isFlowing) && !knowledge.isFinal(type)),
      );
      if (call.origin === 'builder') return callBuilder(frame, call, args, isNews);
      const { returns } = signatureOf(call.target);
      const key = `${frame.name} ${call.id}`;
      const operands = args.map((values, i) =>
        values.some((value) => isFlowing(value) || isUnseen(value)) ? values : (call.seenArguments?.[i] ?? values),
      );
      const step = addStep(key, call.virtual ? 'virtual' : 'call', call.target, ...operands);
      step.optional = (call.seen && !isNews && frame.name !== root) || isCovered(knowledge, call, operands);
      return step.optional && knowledge.isFinal(returns) && !isTopLevel(frame, call) ? anyOf(returns) : [`%${key}`];
    }

    function visit(frame: Frame, effect: Effect): void {
      const produce = (id: number, values: Value[]): void => {
        const set = frame.produced.get(id) ?? new Set();
        frame.produced.set(id, set);
        addAll(set, values);
      };
      // What the base image's analysis found dead takes a trigger to wake, but its results are not ruled out.
      if (frame.inBaseImage && !effect.seen && effect.kind !== 'return') {
        if (effect.kind === 'call') produce(effect.id, anyOf(signatureOf(effect.target).returns));
        if (effect.kind === 'load') produce(effect.id, anyOf(effect.type));
      } else if (effect.kind === 'call') produce(effect.id, visitCall(frame, effect));
      else if (effect.kind === 'return') addAll(frame.result, effect.value ? valuesOf(frame, effect.value) : ['*']);
      else if (effect.kind === 'new') {
        addAll(allocated, [effect.type]);
        if (!effect.seen && !baseTypes.get(effect.type)?.instantiated)
          addStep(`new ${effect.type}`, 'new', effect.type);
      } else if (effect.kind === 'store') {
        const values = valuesOf(frame, effect.value);
        const isNews = values.some(effect.seen ? isFlowing : (value) => value !== null && value !== 0);
        const field = storedAs(effect);
        if (field && isNews) addStep(`store ${field}`, 'store', field, values);
      } else if (!frame.produced.has(effect.id)) produce(effect.id, load(effect));
    }

    function load(effect: Extract<Effect, { kind: 'load' }>): Value[] {
      const field = storedAs(effect);
      const isNew = !baseFields.get(effect.field)?.read;
      if (field && isNew) addStep(`read ${field}`, 'read', field);
      if (field) return [`.${field}`];
      const contents = builderFields.contentsOf(effect.field, effect.type);
      if (isNew) for (const value of contents) use(value);
      return contents.map(generalize);
    }

    const first = enter(root);
    const arity = signatureOf(root).parameters.length + 1;
    first.parameters.push(...Array.from({ length: arity }, (_, i) => new Set<Value>([`$${i}`])));
    while (changed) {
      changed = false;
      for (const frame of frames.values()) for (const effect of frame.effects) visit(frame, effect);
    }
    const { parameters, result } = baseMethods.get(root) ?? {};
    const isDeadEnd = ownerOf(root).includes('$$Lambda') && parameters && result?.length === 0;
    return orderSteps(steps, isDeadEnd ? new Set() : first.result);
  };

  /** What a builder's field holds is embedded by a step of its own, and from there on only its class matters. */
  function generalize(value: Value): Value {
    if (hasKind(value, "'#")) return value[0] === '#' ? '=java.lang.Class' : '=java.lang.String';
    return hasKind(value, '@') ? `=${objects.get(value)?.type}` : value;
  }
}
