/**
 * Follows a value backward, on demand: through locals, concatenation, arrays, results, fields and parameters. It goes
 * further than the builder's folding, and gives up with an unknown value at its limits.
 *
 * Known imprecision: a field has the same values in all objects, an index picks any element, and a change that a callee
 * makes to an array is not seen.
 */
import { LIMITS } from '../../../model/limits.ts';
import { compareText } from '../../../model/names.ts';
import { primitiveClassOf } from '../../graal/plugins/dynamic/folding/class-calls.ts';
import type { Members } from '../../graal/plugins/dynamic/members.ts';
import type { Analysis } from '../../image/analysis.ts';
import { Access } from '../../input/classfile/access.ts';
import { constantValueOf } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { MemberReference } from '../../input/classfile/constant-pool.ts';
import { resolveField, resolveMethod, selectMethod } from '../../jvm/resolution.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Ownership } from '../ownership.ts';
import { createCodeIndex } from './code-index.ts';
import { type Expression, type Invocation, OPAQUE } from './expression.ts';
import { jdkCalls, localeConstant } from './jdk-calls.ts';
import { combinations, Instance, isList, joinTexts, plain, type Traced, type Value } from './value.ts';

export interface Tracer {
  /** The values that these arguments of a call can have together. The receiver is 0. */
  argumentsAt(site: Site, indices: readonly number[]): Traced<Value[]>[];
  resultsOf(method: JavaMethod): Value[];
}

/** A method, entered from any of its callers, or from the one call whose result is being followed. */
interface Scope {
  readonly method: JavaMethod;
  readonly depth: number;
  readonly call?: { readonly arguments: readonly Expression[]; readonly scope: Scope };
}

const UNKNOWN = [plain(undefined)];
/** More classes than this behind one receiver say nothing about it. */
const FEW_RECEIVERS = 4;

export function createTracer(analysis: Analysis, ownership: Ownership, members: Members): Tracer {
  const { build } = analysis;
  const { hierarchy, discoveries } = build;
  const code = createCodeIndex(analysis, ownership);
  const modelled = jdkCalls(build, members);
  const settled = new Map<unknown, { readonly depth: number; readonly values: readonly Traced[] }>();
  const open = new Set<unknown>();
  let stepsLeft = 0;

  function evaluate(expression: Expression, scope: Scope): readonly Traced[] {
    if (--stepsLeft < 0 || scope.depth > LIMITS.traceDepth) return UNKNOWN;
    switch (expression.kind) {
      case 'literal':
        return [plain(typeof expression.value === 'string' ? joinTexts([expression.value]) : expression.value)];
      case 'class':
        return [hierarchy.find(expression.name) ?? []].flat().map(plain);
      case 'parameter':
        return scope.call
          ? evaluate(scope.call.arguments[expression.index] ?? OPAQUE, scope.call.scope)
          : once(`${scope.method.id} ${expression.index}`, scope, () => fromCallers(expression.index, scope));
      case 'field':
        return fromField(expression.field, scope);
      case 'call':
        return fromCall(expression, scope);
      case 'concatenation':
        return apply(expression.parts, scope, (...values) => [joinTexts(values)]);
      case 'array':
        return apply(expression.elements, scope, (...values) => [values]);
      case 'element':
        return apply([expression.array], scope, (array) => (isList(array) ? array : array === null ? [] : [undefined]));
      case 'choice':
        return unlessOpen(expression, () => optionsOf(expression).flatMap((option) => evaluate(option, scope)));
      default:
        return UNKNOWN;
    }
  }

  function rowsOf(operands: readonly Expression[], scope: Scope): Traced<Value[]>[] {
    return combinations(
      operands.map((operand) => evaluate(operand, scope)),
      LIMITS.tracedValues,
    );
  }

  function apply(
    operands: readonly Expression[],
    scope: Scope,
    results: (...args: Value[]) => readonly Value[],
  ): Traced[] {
    return rowsOf(operands, scope).flatMap((row) => results(...row.value).map((value) => ({ ...row, value })));
  }

  /** A value that depends on itself is not known. */
  function unlessOpen(key: unknown, follow: () => readonly Traced[]): readonly Traced[] {
    if (open.has(key)) return UNKNOWN;
    open.add(key);
    const values = follow();
    open.delete(key);
    return values.length > LIMITS.tracedValues ? [...values.slice(0, LIMITS.tracedValues), ...UNKNOWN] : values;
  }

  function once(key: unknown, { depth }: Scope, follow: () => readonly Traced[]): readonly Traced[] {
    const known = settled.get(key);
    if (known && known.depth <= depth) return known.values;
    const isOpen = open.has(key);
    const values = unlessOpen(key, follow);
    if (!isOpen && stepsLeft >= 0) settled.set(key, { depth, values });
    return values;
  }

  function fromCallers(index: number, { method, depth }: Scope): readonly Traced[] {
    if (index === 0 && !method.isStatic)
      return fewInstancesOf(method.owner)?.map((it) => plain(new Instance(it))) ?? UNKNOWN;
    const sites = code.callersOf(method);
    const values: Traced[] = [];
    for (const site of sites) {
      if (stepsLeft < 0) return [...values, ...UNKNOWN];
      const argument = code.invocationAt(site)?.arguments[index] ?? OPAQUE;
      const passage = { method: site.method, bci: site.bci, callee: method };
      for (const { value, passages } of evaluate(argument, { method: site.method, depth: depth + 1 })) {
        values.push({ value, passages: [passage, ...passages] });
      }
    }
    return sites.length > 0 ? values : UNKNOWN;
  }

  function fewInstancesOf(type: JavaType): readonly JavaType[] | undefined {
    const instances = discoveries.instancesOf(type);
    return instances.length > 0 && instances.length <= FEW_RECEIVERS ? instances.toSorted(byName) : undefined;
  }

  function fromField({ owner, name, descriptor }: MemberReference, scope: Scope): readonly Traced[] {
    const type = hierarchy.find(owner);
    const field = type && resolveField(type, name, descriptor);
    if (!field) return [];
    const literal = field.isStatic ? unlessMalformed(() => constantValueOf(field.definition.attributes)) : undefined;
    if (typeof literal === 'string' || typeof literal === 'number') return [plain(literal)];
    if (ownership.ofType(field.owner) === 'jdk')
      return [plain(primitiveClassOf(build, field) ?? localeConstant(field))];
    return once(field, scope, () => fromStores(field, scope.depth + 1));
  }

  /** Only the stores in the field's own class are seen. */
  function fromStores(field: JavaField, depth: number): readonly Traced[] {
    const stored = code.storesTo(field).flatMap(({ method, value }) => evaluate(value, { method, depth }));
    const isClosed = stored.length > 0 && (field.flags & (Access.Final | Access.Private)) !== 0;
    return isClosed ? stored : [...stored, ...UNKNOWN];
  }

  function fromCall(call: Invocation, scope: Scope): readonly Traced[] {
    const { owner, name, descriptor } = call.target;
    const model = modelled.get(`${name === 'getClass' ? 'java.lang.Object' : owner}#${name}`);
    if (model)
      return apply(model.uses?.map((index) => call.arguments[index] ?? OPAQUE) ?? call.arguments, scope, model.results);
    const type = hierarchy.find(owner);
    if (!type) return [];
    if (name === '<init>') return [plain(new Instance(type))];
    const target = ownership.ofType(type) === 'jdk' ? undefined : resolveMethod(type, name, descriptor);
    const receivers = call.isVirtual && target?.isVirtual ? fewInstancesOf(type) : [];
    if (!target || !receivers) return UNKNOWN;
    const callees = receivers.length === 0 ? [target] : receivers.flatMap((it) => selectMethod(it, target) ?? []);
    const entered = { depth: scope.depth + 1, call: { arguments: call.arguments, scope } };
    return [...new Set(callees)].flatMap((method) => fromResults({ method, ...entered }));
  }

  function fromResults(scope: Scope): readonly Traced[] {
    return code.outflowOf(scope.method)?.results.flatMap((result) => evaluate(result, scope)) ?? UNKNOWN;
  }

  return {
    argumentsAt(site, indices) {
      stepsLeft = ownership.ofType(site.method.owner) === 'prepared' ? LIMITS.preparedTraceSteps : LIMITS.traceSteps;
      const given = code.invocationAt(site)?.arguments ?? [];
      return rowsOf(
        indices.map((index) => given[index] ?? OPAQUE),
        { method: site.method, depth: 0 },
      );
    },
    resultsOf(method) {
      stepsLeft = LIMITS.traceSteps;
      return fromResults({ method, depth: 0 }).map(({ value }) => value);
    },
  };
}

/** With the choices among them opened, so that a loop which leaves a value alone does not make it depend on itself. */
function optionsOf(choice: Expression): Expression[] {
  const seen = new Set([choice]);
  for (const each of seen) if (each.kind === 'choice') for (const option of each.options) seen.add(option);
  return [...seen].filter(({ kind }) => kind !== 'choice');
}

function byName(a: JavaType, b: JavaType): number {
  return compareText(a.name, b.name);
}
