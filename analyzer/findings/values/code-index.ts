/** The code outside the JDK that may run, with who calls each method and who uses each field. All lists are sorted. */
import { append, memoized, memoizedById } from '../../../model/collections.ts';
import { compareText } from '../../../model/names.ts';
import type { Analysis } from '../../image/analysis.ts';
import { Access } from '../../input/classfile/access.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { isFieldAccess, isInvoke, Op } from '../../ir/instructions.ts';
import { readableIrOf } from '../../ir/ir-of.ts';
import { linksOf } from '../../jvm/links.ts';
import type { JavaField, JavaMethod, JavaType } from '../../jvm/types.ts';
import type { Site } from '../../pointsto/call-graph.ts';
import type { Ownership } from '../ownership.ts';
import { distinctSites } from '../sites.ts';
import { Body, type Instruction, type Variable } from './body.ts';
import { Occurrences } from './occurrences.ts';

export interface CodeIndex {
  readonly bodies: readonly Body[];
  /** String constants, concatenations, and calls of `getName` on a class literal. */
  readonly texts: readonly Instruction[];
  /** Of any method that has readable code, in the JDK too. */
  bodyOf(method: JavaMethod): Body | undefined;
  /** Undefined for a site in the JDK or in generated code. */
  instructionAt(site: Site): Instruction | undefined;
  /** Those in the user's code first. */
  callersOf(method: JavaMethod): readonly Site[];
  /** The lambdas and method references whose code is in a method. */
  lambdasOf(method: JavaMethod): readonly Instruction[];
  /** The calls that name a method, whichever their receivers select. */
  callsOf(method: JavaMethod): readonly Instruction[];
  lambdasImplementing(method: JavaMethod): readonly Instruction[];
  /** The classes whose code has the literal of an annotation, or tests for it. */
  readersOf(annotation: JavaType): readonly JavaType[];
  /** Loads and stores, if the field holds a reference. */
  accessesOf(field: JavaField): readonly Instruction[];
}

const OTHER_OPS = [Op.Lambda, Op.String, Op.Concat, Op.Class, Op.InstanceOf];

export function siteOf({ body, variable }: Instruction): Site {
  return { method: body.method, bci: body.ir.bci(variable) };
}

export function classLiteralsIn(code: CodeIndex, method: JavaMethod): JavaType[] {
  const body = code.bodyOf(method);
  return body?.all(Op.Class).flatMap((literal) => body.classOf(literal) ?? []) ?? [];
}

export function createCodeIndex({ fixedPoint }: Analysis, ownership: Ownership): CodeIndex {
  const { discoveries, calls, hierarchy } = fixedPoint;
  const bodyOf = memoizedById((method: JavaMethod) => {
    const ir = readableIrOf(method);
    return ir && new Body(method, ir, linksOf(hierarchy, ir.code.context), fixedPoint.liveRangesOf(method));
  });
  const isIndexed = ({ owner }: JavaMethod): boolean => ownership.ofType(owner) !== 'jdk';
  const bodies: Body[] = [];
  const accesses = new Occurrences<JavaField>();
  const lambdas = new Map<JavaMethod, Instruction[]>();
  const implementations = new Map<JavaMethod, Instruction[]>();
  const namingCalls = new Occurrences<JavaMethod>();
  const readers = new Map<JavaType, JavaType[]>();
  const texts: Instruction[] = [];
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
      if (!(isFieldAccess(op) || isInvoke(op) || OTHER_OPS.includes(op)) || !body.isLive(variable)) continue;
      if (isInvoke(op)) {
        indexCall(body, variable, isEarly);
      } else if (isFieldAccess(op)) {
        const field = body.fieldOf(variable);
        if (field && !field.isPrimitive) accesses.add(field, body, variable);
      } else if (op === Op.Lambda) {
        const lambda = body.lambdaOf(variable);
        if (lambda) append(lambdas, lambda.target, { body, variable });
        if (lambda) append(implementations, lambda.implemented, { body, variable });
      } else if (op === Op.String || op === Op.Concat) {
        texts.push({ body, variable });
      } else {
        const type = body.classOf(variable);
        if (type && type.flags & Access.Annotation) append(readers, type, method.owner);
      }
    }
    return body;
  }

  function indexCall(body: Body, variable: Variable, isEarly: boolean): void {
    const target = body.targetOf(variable);
    if (!target) return;
    namingCalls.add(target, body, variable);
    if (target.name === 'getName' && target.arity === 1 && body.ir.op(body.ir.operand(variable, 0)) === Op.Class)
      texts.push({ body, variable });
    if (isEarly && isIndexed(target)) {
      append(earlyCallers, target, siteOf({ body, variable }));
      methods.add(target);
    }
  }

  for (const method of methods) {
    const body = bodyOf(method);
    if (body && unlessMalformed(() => index(body))) bodies.push(body);
  }
  return {
    bodies,
    texts,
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
    callsOf: namingCalls.of,
    lambdasImplementing: (method) => implementations.get(method) ?? [],
    readersOf: (annotation) => readers.get(annotation) ?? [],
    accessesOf: accesses.of,
  };
}
