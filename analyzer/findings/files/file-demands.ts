/** A resource that the program opens names classes, members and other resources. No library is known by name here. */
import { posix } from 'node:path';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { JavaType } from '../../jvm/types.ts';
import { atMost, type Demand, type DemandSource, type Likelihood, type Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { callsTo } from '../lookups.ts';
import { needsOfClass, needsToMake } from './configured-class.ts';
import { conventionDemands } from './conventions.ts';
import { needsOfExpressions } from './expressions.ts';
import { type FileText, textOf } from './file-text.ts';
import { classesNamedIn, namedClasses } from './named-classes.ts';
import { isOwn, namedResources, originOfFile } from './named-resources.ts';
import { plainName, type Resource, resourceIndexOf } from './resource-index.ts';

const PACKAGE_NAME = /^((?:[a-z_]\w*\.)*[a-z_]\w*)(?:\.\*)?$/;
/** Without one of these, a name in a file loads no class. */
const LOADING = [
  'java.lang.Class#forName',
  'java.lang.ClassLoader#loadClass',
  'java.lang.invoke.MethodHandles$Lookup#findClass',
  'java.util.logging.LogManager#readConfiguration',
  'java.beans.XMLDecoder#readObject',
];

export function fileDemands(inspection: Inspection): DemandSource {
  const index = resourceIndexOf(inspection.build.program);
  const loadsClasses = callsTo(inspection, LOADING).length > 0;
  const invokes =
    callsTo(inspection, ['java.lang.reflect.Method#invoke', 'java.lang.invoke.MethodHandles$Lookup#unreflect']).length >
    0;

  function* demandsIn(file: Resource, opened: Likelihood): Generator<Demand> {
    const standing = inspection.ownership.ofSource(file.source.index);
    // A prepared library has the metadata for its own files.
    if (standing === 'prepared') return;
    const text = textOf(file);
    const demand = (need: Need, likelihood: Likelihood, line?: number): Demand => ({
      need,
      likelihood: standing === 'own' ? atMost(opened, likelihood) : 'possible',
      origin: originOfFile(inspection, file, line),
      by: `The reader of ${posix.basename(file.name)}`,
    });

    if (file.name.startsWith(SERVICES_FOLDER)) {
      // The builder serves `ServiceLoader`. Code that reads the file itself may call other constructors.
      for (const [type, line] of classesIn(inspection, text))
        for (const need of needsToMake(inspection, type)) yield demand(need, 'possible', line);
      return;
    }
    for (const [type, line] of loadsClasses ? classesIn(inspection, text) : []) {
      const { direct, uncertain } = needsOfClass(inspection, type, text.words, standing === 'own');
      // What a class inherits, or what a prepared library has left out, is seldom what the file sets.
      const isLikely = (need: Need): boolean =>
        !('member' in need) || (need.member.owner === type && inspection.ownership.ofType(type) !== 'prepared');
      for (const need of direct) yield demand(need, isLikely(need) ? 'likely' : 'possible', line);
      for (const need of uncertain) yield demand(need, 'possible', line);
    }
    for (const { text: token, line } of text.tokens) {
      for (const { name } of resourcesNamedBy(inspection, file, token))
        yield demand({ kind: 'resource', name }, 'likely', line);
    }
    if (standing === 'own' && invokes)
      for (const need of needsOfExpressions(inspection, text)) yield demand(need, 'possible');
  }

  return {
    start() {
      return [...namedResources(inspection), ...namedClasses(inspection), ...conventionDemands(inspection)];
    },
    consequencesOf({ need, likelihood }) {
      if (need.kind !== 'resource' && need.kind !== 'bundle') return [];
      const name = need.kind === 'bundle' ? `${need.name.replaceAll('.', '/')}.properties` : need.name;
      return index.named(name).flatMap((file) => [...demandsIn(file, likelihood)]);
    },
  };
}

/** By their full names, or by their simple names within a package that the file names too. Each has its first line. */
function classesIn(inspection: Inspection, { tokens }: FileText): Map<JavaType, number | undefined> {
  const classes = new Map<JavaType, number | undefined>();
  const add = (text: string, line: number | undefined): void => {
    for (const type of classesNamedIn(inspection, text)) if (!classes.has(type)) classes.set(type, line);
  };
  for (const { text, line } of tokens) add(text, line);
  const packages = tokens
    .flatMap(({ text }) => PACKAGE_NAME.exec(text)?.[1] ?? [])
    .filter((name) => resourceIndexOf(inspection.build.program).packages.has(name));
  for (const { text, line } of packages.length > 0 ? tokens : []) {
    const simpleName = /^[A-Z]\w+/.exec(text)?.[0];
    for (const home of simpleName ? packages : []) add(`${home}.${simpleName}`, line);
  }
  return classes;
}

/** By a path from the root or from the file's folder. A file of the application may leave out a folder or the extension. */
function resourcesNamedBy(inspection: Inspection, file: Resource, token: string): Resource[] {
  const index = resourceIndexOf(inspection.build.program);
  const name = plainName(token);
  const exact = [name, posix.join(posix.dirname(file.name), name)].flatMap((path) => index.named(path));
  if (!isOwn(inspection, file)) return exact;
  const isPath = /[./]/.test(name);
  const loose = index.endingIn(name).filter((each) => isPath || posix.extname(each.name) === posix.extname(file.name));
  const listed = token.includes('/') && !name.startsWith('META-INF') ? index.under(name) : [];
  return [...exact, ...[...loose, ...listed].filter((each) => isOwn(inspection, each))];
}
