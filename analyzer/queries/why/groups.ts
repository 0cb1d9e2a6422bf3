/** A package or a JAR is in the image when anything of it is. */
import type { Image } from '../../../model/image.ts';
import { packageOf } from '../../../model/names.ts';
import { sourceName } from '../../../model/readable.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { classNamed } from '../../derivations/facts.ts';
import { contentOf, jarIndexOf } from '../subjects/presence.ts';
import { type Unreachable, unreachableClass, unreachableClasses } from '../unreachable.ts';
import { classesIn } from './code-in.ts';
import { classFixes } from './code-out.ts';
import type { Answer, Statement } from './explanation.ts';
import { nearestOf } from './nearest-miss.ts';
import { resourcesIn } from './resource-in.ts';

export function whyPackage(image: Image, name: string): Answer | undefined {
  const { facts } = contentOf(image, { kind: 'package', name });
  if (facts.length > 0)
    return { status: 'in', summary: `Package ${name} is in the image.`, reasons: classesIn(image, facts) };
  const classes = unreachableClasses(image, (type) => packageOf(type) === name);
  if (classes.length === 0) return undefined;
  const holders = [...new Set(classes.flatMap(({ source }) => (source < 0 ? [] : sourceName(image.sources[source]))))];
  const found: Statement =
    holders.length > 0
      ? { id: 'unused', message: `It is in ${listed(holders)}, but ${noneReachable(classes.length)}` }
      : { id: 'no-path', message: 'No JAR or module has it' };
  return groupOut(image, `Package ${name} is not in the image.`, [found], classes);
}

export function whyJar(image: Image, name: string): Answer | undefined {
  const index = jarIndexOf(image, name);
  if (index < 0) return undefined;
  const { kind } = image.sources[index];
  const jar = sourceName(image.sources[index]);
  const { facts, resources } = contentOf(image, { kind: 'jar', name });
  const reasons = [...classesIn(image, facts), ...resourcesIn(image, resources)];
  if (reasons.length > 0) return { status: 'in', summary: `${jar} contributes to the image.`, reasons };

  const classes = unreachableClasses(image, (_, source) => source === index);
  const content = classes.length > 0 ? `${noneReachable(classes.length)}, and ` : '';
  const unused = {
    id: 'unused',
    message: `It is on the ${kind.replace('-', ' ')}, but ${content}no resource of it is included`,
  };
  return groupOut(image, `Nothing of ${jar} is in the image.`, [...shadowedIn(image, index), unused], classes);
}

function noneReachable(count: number): string {
  return count === 1 ? 'its one class is not reachable' : `none of its ${count} classes is reachable`;
}

function shadowedIn(image: Image, source: number): Statement[] {
  const names = image.misses.shadowed[source] ?? [];
  if (names.length === 0) return [];
  const winner = classNamed(image, names[0]) ?? unreachableClass(image, names[0]);
  const subject = names.length === 1 ? `Its class ${names[0]}` : `${names.length} of its classes, such as ${names[0]},`;
  const message = `${subject} ${agreeing(names.length, 'is', 'are')} shadowed by ${sourceName(image.sources[winner?.source ?? -1])}`;
  return [{ id: 'shadowed', message }];
}

function groupOut(
  image: Image,
  summary: string,
  statements: readonly Statement[],
  classes: readonly Unreachable[],
): Answer {
  const { type = classes.at(0), reasons, fixes } = nearestOf(image, classes);
  const register = (type ? classFixes(image, type) : []).map((fix) =>
    type?.miss.obstacle === undefined
      ? { ...fix, message: 'If a class of it is loaded by name, register that for reflection' }
      : fix,
  );
  return { status: 'out', summary, reasons: [...statements, ...reasons], fixes: [...fixes, ...register] };
}
