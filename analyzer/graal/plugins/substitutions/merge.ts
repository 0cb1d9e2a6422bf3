/** Applies one `@TargetClass` to the class that it targets. */
import { Access } from '../../../input/classfile/access.ts';
import type { Annotation } from '../../../input/classfile/annotations.ts';
import type { ClassFile, Member } from '../../../input/classfile/class-file.ts';
import { Code, type CodeContext } from '../../../input/classfile/code.ts';
import type { ConstantPool } from '../../../input/classfile/constant-pool.ts';
import type { ClassDefinition, FieldDefinition, MethodDefinition } from '../../../jvm/definition.ts';
import { type Annotations, stringOf, substitutionAnnotationsOf } from './annotations.ts';
import { aliasedField, type Recomputation, replacedMethod } from './members.ts';

/** Appended to the name of a `@TargetClass`, it names that class as it is, with its own fields and initializer. */
export const UNMERGED = '$$Unmerged';

export interface Substitution {
  /** The class that carries the annotation. */
  readonly className: string;
  /** Its file, in which every such class goes by the name of its target. */
  readonly file: ClassFile;
  readonly annotations: Annotations;
  /** By the `onlyWith` of a `@TargetElement`. */
  applies(element: Annotation | undefined): boolean;
  onDeleted(member: FieldDefinition | undefined, annotation: Annotation | undefined): void;
  onUnmatched(member: FieldDefinition): void;
}

/** A member of the annotated class. */
interface AnnotatedMember {
  readonly member: Member;
  readonly annotations: Annotations;
  /** In the target. */
  readonly name: string;
}

export function merge(target: ClassDefinition, substitution: Substitution): ClassDefinition {
  const { file, annotations } = substitution;
  const { name, flags, superName, interfaceNames, attributes } = target;
  const header = { name, flags, superName, interfaceNames, attributes };
  if (annotations.has('Delete')) {
    substitution.onDeleted(undefined, annotations.get('Delete'));
    return { ...header, fields: target.fields, methods: target.methods.map((method) => replacedMethod(method)) };
  }
  const fields = annotatedMembers(file.fields, target.fields, substitution);
  const methods = annotatedMembers(file.methods, target.methods, substitution);
  const context = contextOf(file, [...fields, ...methods]);
  return {
    ...header,
    ...(annotations.has('Substitute') ? { interfaceNames: file.interfaceNames } : {}),
    fields: mergeFields(target, fields, substitution),
    methods: mergeMethods(target, methods, context, substitution),
  };
}

function annotatedMembers(
  members: readonly Member[],
  taken: readonly FieldDefinition[],
  { className, applies }: Substitution,
): AnnotatedMember[] {
  return members.flatMap((member) => {
    const annotations = substitutionAnnotationsOf(member);
    const element = annotations?.get('TargetElement');
    if (!annotations || !applies(element)) return [];
    // What the compiler adds, such as the body of a lambda, may have a namesake in the target.
    const isHelper = member.flags & Access.Synthetic && !(member.flags & Access.Bridge);
    const clashes = isHelper && taken.some(({ name }) => name === member.name);
    const name = clashes
      ? `${member.name}$${className.replaceAll('.', '$')}`
      : (stringOf(element, 'name') ?? member.name);
    return [{ member, annotations, name }];
  });
}

/** The annotated class's code refers to each member by the name that it has in the target. */
function contextOf(file: ClassFile, members: readonly AnnotatedMember[]): CodeContext {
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
  annotated: readonly AnnotatedMember[],
  context: CodeContext,
  substitution: Substitution,
): MethodDefinition[] {
  const replacesClass = substitution.annotations.has('Substitute');
  const merged = new Map<MethodDefinition, MethodDefinition>();
  const added: MethodDefinition[] = [];
  for (const { member, annotations, name } of annotated) {
    const reader = member.attributes.find('Code');
    const own = { name, descriptor: member.descriptor, flags: member.flags, code: reader && new Code(context, reader) };
    const original = target.methods.find((method) => method.name === name && method.descriptor === member.descriptor);
    if (!original) {
      if (annotations.size > 0 && !replacesClass) substitution.onUnmatched(member);
      else if (replacesClass || !name.startsWith('<')) added.push(own);
    } else if (annotations.has('Delete')) {
      substitution.onDeleted(original, annotations.get('Delete'));
      merged.set(original, replacedMethod(original));
    } else if (replacesClass && name === '<clinit>') merged.set(original, own);
    else if (annotations.size > 0)
      merged.set(original, annotations.has('Substitute') ? replacedMethod(original, own) : original);
  }
  const keepsOthers = !replacesClass || substitution.annotations.has('KeepOriginal');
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
  annotated: readonly AnnotatedMember[],
  substitution: Substitution,
): FieldDefinition[] {
  const fields = new Map(target.fields.map((field) => [field.name, field]));
  for (const { member, annotations, name } of annotated) {
    const isNew =
      annotations.has('Inject') || substitution.annotations.has('Substitute') || member.flags & Access.Synthetic;
    const original =
      fields.get(name) ?? (isNew ? { name, descriptor: member.descriptor, flags: member.flags } : undefined);
    if (!original) continue;
    if (annotations.has('Delete')) substitution.onDeleted(original, annotations.get('Delete'));
    const recompute = annotations.get('RecomputeFieldValue');
    const accessors = stringOf(annotations.get('InjectAccessors'), 'value');
    const isFinal = recompute
      ? stringOf(recompute, 'isFinal') === '1'
      : (original.flags & member.flags & Access.Final) !== 0;
    const recomputed = recomputationOf(recompute, member, substitution);
    fields.set(
      name,
      annotations.size > 0 ? aliasedField(original, isFinal && !accessors, { recomputed, accessors }) : original,
    );
  }
  return [...fields.values()];
}

function recomputationOf(
  annotation: Annotation | undefined,
  member: Member,
  { className, file }: Substitution,
): Recomputation | undefined {
  const kind = stringOf(annotation, 'kind');
  if (kind === undefined || kind === 'None' || kind === 'Manual') return undefined;
  if (kind === 'FromAlias') return { kind, className: className + UNMERGED, name: member.name };
  return {
    kind,
    className: stringOf(annotation, 'declClass') ?? stringOf(annotation, 'declClassName') ?? file.name,
    name: stringOf(annotation, 'name') ?? '',
  };
}
