/** Applies one `@TargetClass` to the class that it targets. */
import { Access } from '../../../input/classfile/access.ts';
import type { Annotation } from '../../../input/classfile/annotations.ts';
import type { ClassFile, Member } from '../../../input/classfile/class-file.ts';
import { Code, type CodeContext } from '../../../input/classfile/code.ts';
import type { ConstantPool } from '../../../input/classfile/constant-pool.ts';
import type { ClassDefinition, FieldDefinition, MethodDefinition } from '../../../jvm/definition.ts';
import { type Marks, marksOf, wordOf } from './annotations.ts';
import { aliasedField, type Recomputation, replacedMethod } from './members.ts';

/** Appended to the name of a `@TargetClass`, it names that class as it is, with its own fields and initializer. */
export const UNMERGED = '$$Unmerged';

export interface Substitution {
  /** The class that carries the annotation. */
  readonly className: string;
  /** Its file, in which every such class goes by the name of its target. */
  readonly file: ClassFile;
  readonly marks: Marks;
  /** By the `onlyWith` of a `@TargetElement`. */
  applies(element: Annotation | undefined): boolean;
  onDeleted(member: FieldDefinition | undefined, mark: Annotation | undefined): void;
  onUnmatched(member: FieldDefinition): void;
}

/** A member of the annotated class. */
interface Marked {
  readonly member: Member;
  readonly marks: Marks;
  /** In the target. */
  readonly name: string;
}

export function merge(target: ClassDefinition, substitution: Substitution): ClassDefinition {
  const { file, marks } = substitution;
  const { name, flags, superName, interfaceNames, attributes } = target;
  const header = { name, flags, superName, interfaceNames, attributes };
  if (marks.has('Delete')) {
    substitution.onDeleted(undefined, marks.get('Delete'));
    const methods = target.methods.filter((method) => method.name !== '<clinit>');
    return { ...header, fields: target.fields, methods: methods.map((method) => replacedMethod(method)) };
  }
  const fields = markedMembers(file.fields, target.fields, substitution);
  const methods = markedMembers(file.methods, target.methods, substitution);
  const context = contextOf(file, [...fields, ...methods]);
  return {
    ...header,
    ...(marks.has('Substitute') ? { interfaceNames: file.interfaceNames } : {}),
    fields: mergeFields(target, fields, substitution),
    methods: mergeMethods(target, methods, context, substitution),
  };
}

function markedMembers(
  members: readonly Member[],
  taken: readonly FieldDefinition[],
  { className, applies }: Substitution,
): Marked[] {
  return members.flatMap((member) => {
    const marks = marksOf(member);
    const element = marks?.get('TargetElement');
    if (!marks || !applies(element)) return [];
    // What the compiler adds, such as the body of a lambda, may have a namesake in the target.
    const isHelper = member.flags & Access.Synthetic && !(member.flags & Access.Bridge);
    const clashes = isHelper && taken.some(({ name }) => name === member.name);
    const name = clashes
      ? `${member.name}$${className.replaceAll('.', '$')}`
      : (wordOf(element, 'name') ?? member.name);
    return [{ member, marks, name }];
  });
}

/** The annotated class's code refers to each member by the name that it has in the target. */
function contextOf(file: ClassFile, members: readonly Marked[]): CodeContext {
  const renamed = members.filter(({ member, name }) => name !== member.name);
  if (renamed.length === 0) return file;
  const memberNameAndType: ConstantPool['memberNameAndType'] = (index) => {
    const { owner, name, descriptor } = file.pool.member(index);
    const match = renamed.find(({ member }) => member.name === name && member.descriptor === descriptor);
    return { name: match && owner === file.name ? match.name : name, descriptor };
  };
  const pool: ConstantPool = Object.assign(Object.create(file.pool), { memberNameAndType });
  return { name: file.name, pool, bootstrapMethods: file.bootstrapMethods };
}

function mergeMethods(
  target: ClassDefinition,
  marked: readonly Marked[],
  context: CodeContext,
  substitution: Substitution,
): MethodDefinition[] {
  const replacesClass = substitution.marks.has('Substitute');
  const merged = new Map<MethodDefinition, MethodDefinition>();
  const added: MethodDefinition[] = [];
  for (const { member, marks, name } of marked) {
    const reader = member.attributes.find('Code');
    const own = { name, descriptor: member.descriptor, flags: member.flags, code: reader && new Code(context, reader) };
    const original = target.methods.find((method) => method.name === name && method.descriptor === member.descriptor);
    if (!original) {
      if (marks.size > 0 && !replacesClass) substitution.onUnmatched(member);
      else if (replacesClass || !name.startsWith('<')) added.push(own);
    } else if (marks.has('Delete')) {
      substitution.onDeleted(original, marks.get('Delete'));
      merged.set(original, replacedMethod(original));
    } else if (replacesClass && name === '<clinit>') merged.set(original, own);
    else if (marks.size > 0) merged.set(original, marks.has('Substitute') ? replacedMethod(original, own) : original);
  }
  const keepsOthers = !replacesClass || substitution.marks.has('KeepOriginal');
  const methods = target.methods.flatMap((method) => {
    if (merged.has(method) || keepsOthers || method.flags & Access.Synthetic) return merged.get(method) ?? method;
    if (method.name === '<clinit>') return [];
    substitution.onDeleted(method, undefined);
    return replacedMethod(method);
  });
  return [...methods, ...added];
}

function mergeFields(
  target: ClassDefinition,
  marked: readonly Marked[],
  substitution: Substitution,
): FieldDefinition[] {
  const fields = new Map(target.fields.map((field) => [field.name, field]));
  for (const { member, marks, name } of marked) {
    const isNew = marks.has('Inject') || substitution.marks.has('Substitute') || member.flags & Access.Synthetic;
    const original =
      fields.get(name) ?? (isNew ? { name, descriptor: member.descriptor, flags: member.flags } : undefined);
    if (!original) continue;
    if (marks.has('Delete')) substitution.onDeleted(original, marks.get('Delete'));
    const recompute = marks.get('RecomputeFieldValue');
    const accessors = wordOf(marks.get('InjectAccessors'), 'value');
    const isFinal = recompute
      ? wordOf(recompute, 'isFinal') === '1'
      : (original.flags & member.flags & Access.Final) !== 0;
    const recomputed = recomputationOf(recompute, member, substitution);
    fields.set(
      name,
      marks.size > 0 ? aliasedField(original, isFinal && !accessors, { recomputed, accessors }) : original,
    );
  }
  return [...fields.values()];
}

function recomputationOf(
  mark: Annotation | undefined,
  member: Member,
  { className, file }: Substitution,
): Recomputation | undefined {
  const kind = wordOf(mark, 'kind');
  if (kind === undefined || kind === 'None' || kind === 'Manual') return undefined;
  if (kind === 'FromAlias') return { kind, className: className + UNMERGED, name: member.name };
  return {
    kind,
    className: wordOf(mark, 'declClass') ?? wordOf(mark, 'declClassName') ?? file.name,
    name: wordOf(mark, 'name') ?? '',
  };
}
