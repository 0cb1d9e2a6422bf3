import { memoizedById } from '../../model/collections.ts';
import { constantValueOf } from '../input/classfile/attributes.ts';
import { type Constant, type Content, contentOfLiteral, soleConstant } from '../jvm/constants.ts';
import { ModelIndex } from '../jvm/model-table.ts';
import { type SyntheticBody, syntheticBodyOf } from '../jvm/synthetic.ts';
import type { JavaField, JavaMethod, JavaType } from '../jvm/types.ts';
import type { CallModel, Listener } from './listener.ts';

/** The listeners' answers to the engine's questions, each asked once, with the JVM's answer where they have none. */
export interface Answers {
  isInitialized(type: JavaType): boolean;
  /** Of a static field. */
  initialContents(field: JavaField): readonly Content[];
  /** What every read of a static field gives, if that is one constant. */
  constantOf(field: JavaField): Constant | undefined;
  syntheticBodyOf(method: JavaMethod): SyntheticBody | undefined;
  modelsOf(method: JavaMethod): readonly CallModel[];
  getterOf(field: JavaField): JavaMethod | undefined;
  setterOf(field: JavaField): JavaMethod | undefined;
  /** Undefined when no listener leaves anything out. */
  readonly omits?: (caller: JavaMethod, callee: JavaMethod) => boolean;
}

export function collectAnswers(listeners: readonly Listener[]): Answers {
  const isInitialized = firstAnswer(listeners.map((listener) => listener.isInitialized?.bind(listener)));
  const initialContents = firstAnswer(listeners.map((listener) => listener.initialContents?.bind(listener)));
  const constantOf = firstAnswer(listeners.map((listener) => listener.constantOf?.bind(listener)));
  const replacementOf = firstAnswer(listeners.map((listener) => listener.replacementOf?.bind(listener)));
  const accessorOf = (access: 'get' | 'set'): ((field: JavaField) => JavaMethod | undefined) =>
    memoizedById(
      firstAnswer(listeners.map((it) => it.accessorOf && ((field: JavaField) => it.accessorOf?.(field, access)))),
    );
  const omitting = listeners.filter((listener) => listener.omits);
  const knownContents = memoizedById(initialContents);

  return {
    isInitialized: memoizedById((type) => isInitialized(type) ?? false),
    initialContents: (field) => knownContents(field) ?? [declaredValueOf(field)],
    constantOf: memoizedById((field) => {
      const forced = constantOf(field);
      return forced === undefined && field.isFinal ? soleConstant(knownContents(field)) : forced;
    }),
    syntheticBodyOf: memoizedById((method) => replacementOf(method) ?? syntheticBodyOf(method)),
    modelsOf: memoizedById(callModels(listeners)),
    getterOf: accessorOf('get'),
    setterOf: accessorOf('set'),
    omits: omitting.length === 0 ? undefined : (caller, callee) => omitting.some((it) => it.omits?.(caller, callee)),
  };
}

function declaredValueOf(field: JavaField): Content {
  const literal = constantValueOf(field.definition.attributes);
  if (literal !== undefined) return contentOfLiteral(literal);
  return field.isPrimitive ? 0 : null;
}

const NO_MODELS: readonly CallModel[] = [];

function callModels(listeners: readonly Listener[]): (method: JavaMethod) => readonly CallModel[] {
  const indexes = listeners.flatMap(({ calls }) => (calls ? new ModelIndex(calls) : []));
  return (method) =>
    indexes.some((index) => index.of(method)) ? indexes.flatMap((index) => index.of(method) ?? []) : NO_MODELS;
}

function firstAnswer<S, A>(
  questions: readonly (((subject: S) => A | undefined) | undefined)[],
): (subject: S) => A | undefined {
  const asked = questions.filter((question) => question !== undefined);
  return (subject) => {
    for (const ask of asked) {
      const answer = ask(subject);
      if (answer !== undefined) return answer;
    }
    return undefined;
  };
}
