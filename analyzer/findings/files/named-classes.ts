/**
 * Classes that code names in a string, where the way of the name to the look-up cannot be followed: it goes through the
 * settings of a library, and comes out at a `Class.forName` whose argument is not known.
 */
import type { Source } from '../../input/modules/program.ts';
import type { Demand, Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { lookupsOf, originAt } from '../lookups.ts';
import type { HeldString } from '../strings.ts';
import { isKnownText } from '../values/value.ts';
import { needsOfClass, needsToMake } from './configured-class.ts';
import { wordOf } from './file-text.ts';

const CLASS_NAME = /^(?:[a-z_][\w$]*\.)+[A-Z][\w$]*$/;

export function namedClasses(inspection: Inspection, strings: readonly HeldString[]): Demand[] {
  const { build, ownership } = inspection;
  const loaders = librariesThatLoadAnyClass(inspection);
  if (loaders.size === 0) return [];
  const isOwn = ({ method }: HeldString): boolean => ownership.ofType(method.owner) === 'own';
  // The application sets the properties of such a class by their names, too.
  const words = new Set(strings.filter(isOwn).flatMap(({ text }) => text.split('.').map(wordOf)));

  function needsOf(held: HeldString): readonly Need[] {
    const source = CLASS_NAME.test(held.text) ? build.program.sourceOf(held.text) : undefined;
    if (!source || source.kind === 'jdk' || ownership.ofType(held.method.owner) === 'prepared') return [];
    if (!isOwn(held) && !loaders.has(build.program.sourceOf(held.method.owner.name))) return [];
    const type = build.hierarchy.find(held.text);
    // A class names itself for its logger.
    if (!type || type === held.method.owner) return [];
    return isOwn(held) ? needsOfClass(inspection, type, words).direct : needsToMake(inspection, type);
  }
  return strings.flatMap((held) =>
    needsOf(held).map((need): Demand => {
      return { need, likelihood: 'possible', origin: originAt(inspection, held), by: `The look-up of "${held.text}"` };
    }),
  );
}

function librariesThatLoadAnyClass(inspection: Inspection): Set<Source | undefined> {
  const lookups = [
    ...lookupsOf(inspection, ['java.lang.Class#forName(Ljava/lang/String;'], [0]),
    ...lookupsOf(inspection, ['java.lang.ClassLoader#loadClass'], [1]),
  ];
  return new Set(
    lookups
      .filter(
        ({ call, values: [name] }) =>
          name !== null && !isKnownText(name) && inspection.ownership.ofType(call.method.owner) !== 'own',
      )
      .map(({ call }) => inspection.build.program.sourceOf(call.method.owner.name)),
  );
}
