/**
 * The substitutions that the program and its libraries bring. A class with `@TargetClass` becomes another name for its
 * target, and the target gets the members that it replaces, adds and deletes.
 */
import { memoized } from '../../../../model/collections.ts';
import { classFileOf, packageOf } from '../../../../model/names.ts';
import type { Place } from '../../../../model/place.ts';
import type { Annotation } from '../../../input/classfile/annotations.ts';
import { ClassFormatError } from '../../../input/classfile/byte-reader.ts';
import type { Program } from '../../../input/modules/program.ts';
import type { ClassDefinition, ClassSource, FieldDefinition } from '../../../jvm/definition.ts';
import type { Build, Deletion } from '../../build.ts';
import type { ClassFiles } from '../../class-files.ts';
import { isOfTheBuilder } from '../../class-lists.ts';
import { stringOf, stringsOf, substitutionAnnotationsOf } from './annotations.ts';
import { createConditions } from './conditions.ts';
import { merge, UNMERGED } from './merge.ts';
import { findTargetClasses } from './search.ts';

export interface Substitutions {
  /** The classes as the builder sees them. */
  readonly source: ClassSource;
  /** By the name of a class, a method or a field, as far as their classes have been loaded. */
  readonly deletions: ReadonlyMap<string, Deletion>;
}

export function createSubstitutions(
  program: Program,
  files: ClassFiles,
  { warn, gap, refuse }: Pick<Build, 'warn' | 'gap' | 'refuse'>,
): Substitutions {
  const conditions = createConditions(program, (name) => files.read(name));
  const deletions = new Map<string, Deletion>();
  const placeOf = (name: string): Place => ({ file: program.sourceOf(name)?.container.path, entry: classFileOf(name) });

  /** The substitutions with a condition whose answer is not known. */
  const uncertain = new Set<string>();

  function unmatched(className: string, what: string): void {
    const message = `The builder refuses the substitution ${className}, because ${what} does not exist.`;
    const fix = 'Use a version of the library that matches this GraalVM, or guard the substitution with onlyWith.';
    const diagnostic = {
      id: 'unmatched-substitution',
      severity: 'warning',
      message,
      place: placeOf(className),
      fix,
    } as const;
    if (uncertain.has(className)) warn(diagnostic);
    else refuse({ subject: className, diagnostic });
  }

  function undecided(className: string, message: string): void {
    uncertain.add(className);
    gap({ id: 'substitution-not-modelled', severity: 'note', message, place: placeOf(className) });
  }

  function applies(annotation: Annotation | undefined, className: string, targetName: string): boolean {
    return stringsOf(annotation, 'onlyWith').every((condition) => {
      const holds = conditions.holds(condition, targetName);
      if (holds === undefined)
        undecided(className, `The result of the condition ${condition} is not known, so it is assumed to hold.`);
      return holds !== false;
    });
  }

  function targetOf(className: string): string | undefined {
    const file = files.read(className);
    const annotation = file && substitutionAnnotationsOf(file)?.get('TargetClass');
    if (!annotation) return undefined;
    const provider = stringOf(annotation, 'classNameProvider');
    const outer =
      stringOf(annotation, 'value') ??
      (provider ? conditions.providedName(provider) : stringOf(annotation, 'className'));
    if (outer === undefined)
      undecided(className, `The target of ${className} is not known, so the substitution is ignored.`);
    if (outer === undefined || !applies(annotation, className, outer)) return undefined;
    const target = [outer, ...stringsOf(annotation, 'innerClass')].join('$');
    if (program.sourceOf(target)) return target;
    if (!isOfTheBuilder(target)) unmatched(className, `the class ${target}`);
    return undefined;
  }

  /** A substitution that is corrupt is reported and left out. */
  function guarded<T>(className: string, steps: () => T): T | undefined {
    try {
      return steps();
    } catch (error) {
      if (!(error instanceof ClassFormatError)) throw error;
      files.reportMalformed(className, `the substitution ${className}`, error);
      return undefined;
    }
  }

  const targets = new Map<string, string>();
  const annotated = findTargetClasses(program);
  for (const className of annotated) {
    const target = guarded(className, () => targetOf(className));
    if (target !== undefined && !annotated.includes(target)) targets.set(className, target);
  }
  const targeted = new Set(targets.values());
  const packages = new Set([...targets.keys()].map(packageOf));
  const rename = (name: string): string => targets.get(name) ?? name;

  function substitute(target: ClassDefinition, className: string): ClassDefinition {
    const file = files.read(className, rename);
    const annotations = file && substitutionAnnotationsOf(file);
    if (!file || !annotations) return target;
    const nameOf = ({ name, descriptor }: FieldDefinition): string =>
      `${target.name}#${name}${descriptor[0] === '(' ? descriptor : ''}`;
    return merge(target, {
      className,
      file,
      annotations,
      applies: (element) => applies(element, className, target.name),
      onDeleted: (member, annotation) =>
        deletions.set(member ? nameOf(member) : target.name, {
          message: stringOf(annotation, 'value'),
          place: placeOf(className),
        }),
      onUnmatched: (member) => unmatched(className, nameOf(member)),
    });
  }

  /** The neighbours of an annotated class may have it in their signatures. */
  function read(name: string): ClassDefinition | undefined {
    const file = files.read(name);
    const mentions = (className: string): boolean => file?.bytes.includes(className.replaceAll('.', '/')) === true;
    return packages.has(packageOf(name)) && [...targets.keys()].some(mentions) ? files.read(name, rename) : file;
  }

  const substituted = memoized((name: string) => {
    let definition = read(name);
    for (const [className, target] of targets) {
      const current = definition;
      if (current && target === name) definition = guarded(className, () => substitute(current, className)) ?? current;
    }
    return definition;
  });
  // The builder checks every substitution, whether or not its target is reachable.
  for (const target of targeted) substituted(target);

  function source(name: string): ClassDefinition | undefined {
    if (targets.has(name)) return files.read(rename(name));
    if (name.endsWith(UNMERGED)) {
      const className = name.slice(0, -UNMERGED.length);
      const file = files.read(className, (it) => (it === className ? name : rename(it)));
      return file && Object.assign(file, { host: className });
    }
    return targeted.has(name) ? substituted(name) : read(name);
  }

  return { source: targets.size === 0 ? (name) => files.read(name) : source, deletions };
}
