/** The code outside the JDK that may run, with who calls each method and who uses each field. All lists are sorted. */
import { append, memoized } from '../../../model/collections.ts';
import { compareText } from '../../../model/names.ts';
import type { Analysis } from '../../image/analysis.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { isFieldAccess, isInvoke, Op } from '../../ir/instructions.ts';
import { readableIrOf } from '../../ir/ir-of.ts';
import { linksOf } from '../../jvm/links.ts';
import type { JavaField, JavaMethod } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Ownership } from '../ownership.ts';
import { distinctSites } from '../sites.ts';
import { Body, type Instruction } from './body.ts';

export interface CodeIndex {
  readonly bodies: readonly Body[];
  /** Of any method that has readable code, in the JDK too. */
  bodyOf(method: JavaMethod): Body | undefined;
  /** Undefined for a site in the JDK or in generated code. */
  instructionAt(site: Site): Instruction | undefined;
  /** Those in the user's code first. */
  callersOf(method: JavaMethod): readonly Site[];
  /** The lambdas and method references whose code is in a method. */
  lambdasOf(method: JavaMethod): readonly Instruction[];
  /** Loads and stores, if the field holds a reference. */
  accessesOf(field: JavaField): readonly Instruction[];
}

export function siteOf({ body, variable }: Instruction): Site {
  return { method: body.method, bci: body.ir.bci(variable) };
}

export function createCodeIndex({ fixedPoint }: Analysis, ownership: Ownership): CodeIndex {
  const { discoveries, calls, hierarchy } = fixedPoint;
  const bodyOf = memoized((method: JavaMethod) => {
    const ir = readableIrOf(method);
    return ir && new Body(method, ir, linksOf(hierarchy, ir.code.context), fixedPoint.liveRangesOf(method));
  });
  const isIndexed = ({ owner }: JavaMethod): boolean => ownership.ofType(owner) !== 'jdk';
  const bodies: Body[] = [];
  const accesses = new Map<JavaField, Instruction[]>();
  const lambdas = new Map<JavaMethod, Instruction[]>();
  const earlyCallers = new Map<JavaMethod, Site[]>();

  // An initializer that runs before the program starts is not reachable, nor is what it calls, but their values stay.
  const methods = new Set(
    fixedPoint.classes
      .filter((type) => ownership.ofType(type) !== 'jdk' && !type.definition.generated)
      .sort((a, b) => compareText(a.name, b.name))
      .flatMap((type) =>
        type.methods.filter((method) => discoveries.isReachable(method) || method.name === '<clinit>'),
      ),
  );

  function index(body: Body): Body {
    const { ir, method } = body;
    const isEarly = !discoveries.isReachable(method);
    for (let variable = 0; variable < ir.valueCount; variable++) {
      const op = ir.op(variable);
      if (!(isFieldAccess(op) || isInvoke(op) || op === Op.Lambda) || !body.isLive(variable)) continue;
      if (isFieldAccess(op)) {
        const field = body.fieldOf(variable);
        if (field && !field.isPrimitive) append(accesses, field, { body, variable });
      } else if (op === Op.Lambda) {
        const target = body.lambdaOf(variable)?.target;
        if (target) append(lambdas, target, { body, variable });
      } else {
        const target = body.targetOf(variable);
        if (!isEarly || !target || !isIndexed(target)) continue;
        append(earlyCallers, target, siteOf({ body, variable }));
        methods.add(target);
      }
    }
    return body;
  }

  for (const method of methods) {
    const body = bodyOf(method);
    if (body && unlessMalformed(() => index(body))) bodies.push(body);
  }
  return {
    bodies,
    bodyOf,
    instructionAt({ method, bci }) {
      const body = isIndexed(method) ? bodyOf(method) : undefined;
      const variable = body?.ir.valueAt(bci);
      return body && variable !== undefined ? { body, variable } : undefined;
    },
    callersOf: memoized((method) =>
      distinctSites([...calls.callersOf(method), ...(earlyCallers.get(method) ?? [])], ownership),
    ),
    lambdasOf: (method) => lambdas.get(method) ?? [],
    accessesOf: (field) => accesses.get(field) ?? [],
  };
}
