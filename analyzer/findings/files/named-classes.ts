/**
 * Classes that code names in a string, where the way of the name to the look-up cannot be followed: it goes through the
 * settings of a library, and comes out at a `Class.forName` whose argument is not known.
 */
import { unique } from '../../../model/collections.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Demand, Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { type Lookup, originAt } from '../lookups.ts';
import { sharePackagePrefix, wordOf } from '../members.ts';
import { classLookupsOf, openClassLookupsOf } from '../run-time/reflection.ts';
import { type HeldString, namesInCode, ownStringsOf } from '../strings.ts';
import type { Value } from '../values/value.ts';
import { needsOfClass, needsToMake } from './configured-class.ts';

/** A package, then a class. Members or nested classes may follow. */
const QUALIFIED_NAME = /(?<![\w$.])(?:[a-z_][\w$]*\.)+[A-Z][\w$.]*/g;
const LOWER_CASE_NAME = /^(?:[a-z_]\w*\.){2,}[a-z]\w*$/;

export function namedClasses(inspection: Inspection): Demand[] {
  const { ofType } = inspection.ownership;
  const loaders = unique(openClassLookupsOf(inspection).map(({ method }) => method.owner));
  if (loaders.length === 0) return [];
  const demandsAt = (held: HeldString, type: JavaType, needs: readonly Need[]): Demand[] => {
    // A class names itself for its logger.
    if (type === held.method.owner) return [];
    const origin = originAt(inspection, held);
    return needs.map((need) => ({ need, likelihood: 'possible', origin, by: `The look-up of "${type.name}"` }));
  };

  // The application sets the properties of such a class by their names, too. It may name it within an expression.
  const own = ownStringsOf(inspection);
  const words = new Set(own.flatMap(({ text }) => (text.includes(' ') ? [] : text.split(/[^\w-]+/).map(wordOf))));
  const traced = namesTracedInOwnCode(inspection);
  const ofApplication = own
    .filter(({ text }) => !traced.has(text))
    .flatMap((held) =>
      classesNamedIn(inspection, held.text).flatMap((type) => {
        const nearby = new Set([...words, ...held.text.split(/\W+/).map(wordOf)]);
        const { direct, uncertain } = needsOfClass(inspection, type, nearby, true);
        return demandsAt(held, type, [...direct, ...uncertain]);
      }),
    );

  // A library names the JDK's classes to test for them or to forbid them, and is served by a look-up of its own.
  const ofLibraries = namesInCode(inspection)
    .filter(({ method }) => ofType(method.owner) === 'library')
    .flatMap((held) =>
      classesNamedIn(inspection, held.text)
        .filter((type) => type.name === held.text && ofType(type) !== 'jdk')
        .filter(() => loaders.some((loader) => sharePackagePrefix(loader, held.method.owner, 2)))
        .flatMap((type) => demandsAt(held, type, needsToMake(inspection, type))),
    );
  return [...ofApplication, ...ofLibraries];
}

/** What becomes of these classes is known too, so nothing needs to be guessed. */
function namesTracedInOwnCode(inspection: Inspection): Set<Value> {
  const isOwn = ({ call }: Lookup): boolean => inspection.ownership.ofType(call.method.owner) === 'own';
  return new Set(
    classLookupsOf(inspection)
      .filter(isOwn)
      .map(({ values: [name] }) => name),
  );
}

/** The classes whose full names are in a text. That of a nested class may have dots, as in source. */
export function classesNamedIn({ build: { program, hierarchy } }: Inspection, text: string): JavaType[] {
  // A whole text may also name a class that does not start with a capital, such as `org.hsqldb.jdbcDriver`.
  if (LOWER_CASE_NAME.test(text) && program.sourceOf(text)) return [hierarchy.find(text) ?? []].flat();
  return (text.match(QUALIFIED_NAME) ?? []).flatMap((written) => {
    const [home, ...rest] = written.split(/\.(?=[A-Z])/);
    const nested = rest.map((part) => part.split('.')[0]);
    const names = nested.map((_, depth) => `${home}.${nested.slice(0, depth + 1).join('$')}`);
    const name = names.findLast((each) => program.sourceOf(each));
    return (name === undefined ? undefined : hierarchy.find(name)) ?? [];
  });
}
