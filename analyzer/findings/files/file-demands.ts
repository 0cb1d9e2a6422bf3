/** A resource that the program opens names classes, members and other resources. No library is known by name here. */
import { posix } from 'node:path';
import { SERVICES_FOLDER } from '../../../model/resource.ts';
import type { JavaType } from '../../jvm/types.ts';
import { atMost, type Demand, type DemandSource, type Likelihood, type Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { callsTo } from '../lookups.ts';
import { namesInCode } from '../strings.ts';
import { needsOfClass } from './configured-class.ts';
import { conventionDemands } from './conventions.ts';
import { needsOfExpressions } from './expressions.ts';
import { type FileText, textOf } from './file-text.ts';
import { namedClasses } from './named-classes.ts';
import { isOwn, namedResources } from './named-resources.ts';
import { plainName, type Resource, resourceIndexOf } from './resource-index.ts';

/** A package, then a class. Members or nested classes may follow. */
const QUALIFIED_NAME = /(?:[a-z_][\w$]*\.)+[A-Z][\w$.]*/;
const PACKAGE_NAME = /^((?:[a-z_]\w*\.)*[a-z_]\w*)(?:\.\*)?$/;
const LOADING = [
  'java.lang.Class#forName',
  'java.lang.ClassLoader#loadClass',
  'java.lang.invoke.MethodHandles$Lookup#findClass',
];

export function fileDemands(inspection: Inspection): DemandSource {
  const index = resourceIndexOf(inspection.build.program);
  const loadsClasses = callsTo(inspection, LOADING).length > 0;
  const invokes =
    callsTo(inspection, ['java.lang.reflect.Method#invoke', 'java.lang.invoke.MethodHandles$Lookup#unreflect']).length >
    0;

  function* demandsIn(file: Resource, opened: Likelihood): Generator<Demand> {
    const standing = inspection.ownership.ofSource(file.source.index);
    // The builder reads the services files itself, and a prepared library has the metadata for its own files.
    if (standing === 'prepared' || inspection.reachable.has(file.name.replace(SERVICES_FOLDER, ''))) return;
    const text = textOf(file);
    const demand = (need: Need, likelihood: Likelihood, line?: number): Demand => ({
      need,
      likelihood: standing === 'own' ? atMost(opened, likelihood) : 'possible',
      origin: { place: { file: file.source.container.path, entry: file.name, ...(line && { line }) }, standing },
      by: `The reader of ${posix.basename(file.name)}`,
    });

    for (const [type, line] of loadsClasses ? classesIn(inspection, text) : []) {
      const { direct, uncertain } = needsOfClass(inspection, type, text.words);
      for (const need of direct) yield demand(need, 'likely', line);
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
      const names = namesInCode(inspection);
      return [
        ...namedResources(inspection, names),
        ...namedClasses(inspection, names),
        ...conventionDemands(inspection),
      ];
    },
    consequencesOf({ need, likelihood }) {
      if (need.kind !== 'resource' && need.kind !== 'bundle') return [];
      const name = need.kind === 'bundle' ? `${need.name.replaceAll('.', '/')}.properties` : need.name;
      return index.named(name).flatMap((file) => [...demandsIn(file, likelihood)]);
    },
  };
}

/** By their full names, or by their simple names within a package that the file names too. Each has its first line. */
function classesIn(
  { build: { program, hierarchy } }: Inspection,
  { tokens }: FileText,
): Map<JavaType, number | undefined> {
  const classes = new Map<JavaType, number | undefined>();
  const add = (name: string, line: number | undefined): boolean => {
    const type = program.sourceOf(name) && hierarchy.find(name);
    if (type && !classes.has(type)) classes.set(type, line);
    return type !== undefined;
  };
  for (const { text, line } of tokens) {
    const parts = QUALIFIED_NAME.exec(text)?.[0].split(/\.(?=[A-Z])/) ?? [];
    if (parts.length === 0) continue;
    const [home, ...nested] = parts.map((part, index) => (index === 0 ? part : part.split('.')[0]));
    for (let depth = nested.length; depth > 0 && !add(`${home}.${nested.slice(0, depth).join('$')}`, line); ) depth--;
  }
  const packages = tokens
    .flatMap(({ text }) => PACKAGE_NAME.exec(text)?.[1] ?? [])
    .filter((name) => resourceIndexOf(program).packages.has(name));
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
