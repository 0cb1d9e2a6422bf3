/** The rules for a method that C code calls. */

import { isPrimitive } from '../../../model/descriptors.ts';
import type { Finding } from '../../../model/finding.ts';
import { C_ENTRY_POINT } from '../../graal/plugins/entry-points.ts';
import { annotationsOf, parameterAnnotationsOf } from '../../input/classfile/annotations.ts';
import type { Attributes } from '../../input/classfile/attributes.ts';
import { unlessMalformed } from '../../input/classfile/byte-reader.ts';
import type { JavaMethod } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { locate } from '../sites.ts';

const API = 'org.graalvm.nativeimage';

const THREAD = `${API}.IsolateThread`;
const WORD = /^org\.graalvm\.(word\.|nativeimage\.(c\.|Isolate$|IsolateThread$|ObjectHandle$))/;
const PASS_WORDS = 'Pass a string as a CCharPointer, and any other object as an ObjectHandle.';

type Fault = readonly [cause: string, fix: string];

export const invalidEntryPoints: Rule = (inspection) =>
  inspection.builder.entryPoints.exported.flatMap((method): Finding[] => {
    const [cause, fix] = unlessMalformed(() => faultOf(inspection, method)) ?? [];
    if (cause === undefined) return [];
    const message = `The build will fail: the @CEntryPoint method ${method.owner.name}.${method.name} ${cause}.`;
    return [
      {
        id: 'invalid-entry-point',
        severity: 'error',
        subject: `${method}`,
        message,
        fix,
        ...locate(inspection.build, { method, bci: 0 }),
      },
    ];
  });

function faultOf(inspection: Inspection, method: JavaMethod): Fault | undefined {
  if (!method.isStatic) return ['is not static', 'Make it static.'];
  const { parameters, returns } = method.signature;
  const taken = parameters.find((name) => !crossesToC(inspection, name, true));
  if (taken) return [`takes ${taken}, which is no primitive, no word and no @CEnum with a @CEnumLookup`, PASS_WORDS];
  if (!crossesToC(inspection, returns, false))
    return [`returns ${returns}, which is no primitive, no word and no @CEnum`, PASS_WORDS];
  return contextFaultOf(inspection, method);
}

/** Every call has to say which thread of which isolate it runs in. */
function contextFaultOf({ build }: Inspection, method: JavaMethod): Fault | undefined {
  const { attributes } = method.definition;
  const hasOwnPrologue = annotationsOf(attributes).some(({ type, elements }) =>
    type === C_ENTRY_POINT ? elements.has('builtin') : type.endsWith('.CEntryPointOptions') && elements.has('prologue'),
  );
  const designated = parameterAnnotationsOf(attributes).filter(
    ({ type }) => type === `${C_ENTRY_POINT}$IsolateThreadContext`,
  );
  const threads = method.signature.parameters.filter(
    (name) => name === THREAD || build.hierarchy.find(name)?.supertypes.some((type) => type.name === THREAD),
  );
  if (hasOwnPrologue || (designated.length || threads.length) === 1) return undefined;
  return threads.length + designated.length === 0
    ? ['has no IsolateThread parameter', 'Give it one, by custom the first.']
    : ['has several IsolateThread parameters', 'Mark exactly one with @CEntryPoint.IsolateThreadContext.'];
}

function crossesToC({ build }: Inspection, name: string, isParameter: boolean): boolean {
  if (name.endsWith('[]')) return false;
  if (isPrimitive(name) || WORD.test(name)) return true;
  const type = build.hierarchy.find(name);
  // The user's own word types extend those of the builder, which need not be on a path.
  if (!type || type.supertypes.some((supertype) => WORD.test(supertype.name))) return true;
  const isMarked = ({ attributes }: { readonly attributes?: Attributes }, mark: string): boolean =>
    annotationsOf(attributes).some((annotation) => annotation.type === `${API}.c.constant.${mark}`);
  return (
    isMarked(type.definition, 'CEnum') &&
    (!isParameter || type.definition.methods.some((it) => isMarked(it, 'CEnumLookup')))
  );
}
