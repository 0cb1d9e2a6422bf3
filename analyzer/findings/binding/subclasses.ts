/**
 * Code that loads a class by a name from outside the program, such as an argument, a setting or a stack trace, still
 * says what it expects: it casts the instance, or tests the class. The application's subclasses of that type are
 * candidates. This is the use of casts by Livshits, Whaley and Lam (APLAS 2005).
 */
import { Op } from '../../ir/instructions.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Demand, DemandSource, Need } from '../demands/demand.ts';
import { flowGraphOf } from '../flow/sources.ts';
import type { Inspection } from '../inspection.ts';
import { callText, originAt, originOfClass } from '../lookups.ts';
import { openClassLookupsOf } from '../run-time/reflection.ts';
import type { Instruction } from '../values/body.ts';
import { isAnonymous } from './bound-class.ts';

/** Through how many calls and returns a class is followed to its cast. */
const DEPTH = 3;
const MOST_CANDIDATES = 64;
const LEADS_ON = /^(newInstance|get(Declared)?Constructors?|asSubclass|cast)$/;
const TESTS = /^(isAssignableFrom|asSubclass|cast|isInstance)$/;

export function subclassDemands(inspection: Inspection): DemandSource {
  return { start: () => unnamedSubclasses(inspection) };
}

function unnamedSubclasses(inspection: Inspection): Demand[] {
  const { build, code, ownership, patterns, members } = inspection;
  const open = openClassLookupsOf(inspection);
  const candidates = (open.length > 0 ? patterns.ownClassNames() : [])
    .flatMap((name) => build.hierarchy.find(name) ?? [])
    .filter((type) => type.isConcrete && ownership.ofType(type) === 'own' && !isAnonymous(type));

  return open.flatMap((call) => {
    const isOwnCall = ownership.ofType(call.method.owner) === 'own';
    const start = code.instructionAt(call);
    const expected = start ? expectedOf(inspection, start) : [];
    // A library that expects one of the JDK's types, such as an exception, would take any class of the application.
    return [...expected]
      .filter((type) => type.superclass && (isOwnCall || ownership.ofType(type) !== 'jdk'))
      .flatMap((supertype) => {
        const subclasses = candidates.filter((type) => type.isSubtypeOf(supertype));
        return (subclasses.length > MOST_CANDIDATES ? [] : subclasses).flatMap((type) => {
          // Why else would the application have a class that it never makes an instance of?
          const likelihood = build.discoveries.isInstantiated(type) ? 'possible' : 'likely';
          const origin = isOwnCall ? originAt(inspection, call) : originOfClass(inspection, type);
          const needs: Need[] = [
            { kind: 'class', type },
            ...(members.constructors(type, 'Declared') ?? []).map((member): Need => ({ kind: 'access', member })),
          ];
          const by = isOwnCall ? callText(call) : `${callText(call)} in ${call.method.owner.name}`;
          return needs.map((need): Demand => ({ need, likelihood, origin, by, accessor: call.method.owner }));
        });
      });
  });
}

/** The types that a loaded class, or an instance of it, is cast to or tested for. */
function expectedOf(inspection: Inspection, start: Instruction): Set<JavaType> {
  const { calls } = flowGraphOf(inspection);
  const expected = new Set<JavaType>();
  const seen = new Set<string>();

  function visit({ body, variable }: Instruction, depth: number): void {
    const key = `${body.method.id} ${variable}`;
    if (depth > DEPTH || seen.has(key)) return;
    seen.add(key);
    const { ir } = body;
    for (const user of body.usersOf(variable)) {
      const op = ir.op(user);
      const target = body.targetOf(user);
      const tested =
        op === Op.Cast || op === Op.InstanceOf
          ? [user]
          : target && TESTS.test(target.name)
            ? ir.operands(user).filter((each) => ir.op(each) === Op.Class)
            : [];
      for (const type of tested.flatMap((each) => body.classOf(each) ?? [])) expected.add(type);
      if (op === Op.Phi || op === Op.LoadElement || (target && LEADS_ON.test(target.name)))
        visit({ body, variable: user }, depth);
      if (op === Op.Return) for (const call of calls.callsOf(body.method)) visit(call, depth + 1);
      for (const callee of target && !target.isVirtual ? calls.bodiesOf(target) : []) {
        const position = ir.operands(user).findIndex((each) => body.uncast(each) === variable);
        const parameter = callee.all(Op.Parameter).find((each) => callee.ir.immediate(each) === position);
        if (parameter !== undefined) visit({ body: callee, variable: parameter }, depth + 1);
      }
    }
  }

  visit(start, 0);
  return expected;
}
