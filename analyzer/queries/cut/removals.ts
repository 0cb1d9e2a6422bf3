import { type Diagnostic, InputError } from '../../../model/diagnostic.ts';
import type { Image } from '../../../model/image.ts';
import { classOfName, type MethodName, parseMethod } from '../../../model/names.ts';
import { formatPlace, type Place } from '../../../model/place.ts';
import { readableMethod } from '../../../model/readable.ts';
import type { Removal } from '../../../model/removal.ts';
import { formatSubject, type Subject } from '../../../model/subject.ts';
import { factsNamed, nameOfFact } from '../../derivations/facts.ts';
import { graphOf, reasonAt } from '../../derivations/graph.ts';
import { endsWithPath, parseSubject, resolveSubject } from '../subjects/resolve.ts';
import { suggestSubjects } from '../subjects/suggestions.ts';

/** What `--without` takes: a subject, `call:CALLER->CALLEE`, `provider:CLASS` or `metadata:FILE[:LINE]`. */
export function resolveRemoval(image: Image, text: string): Removal[] {
  const [, kind, rest] = /^(call|provider|metadata):(.*)$/s.exec(text) ?? [];
  if (kind === undefined) return [only(image, text)];
  if (kind === 'metadata') return entriesAt(image, rest);
  if (kind === 'provider') return [{ kind, name: only(image, `class:${rest}`).name }];
  const ends = rest.split('->');
  if (ends.length !== 2)
    refuse(`--without ${text} does not name a call.`, "Write it as 'call:a.B#caller->c.D#callee'.");
  const [caller, callee] = ends.map((method) => only(image, `method:${method}`).name);
  return [{ kind: 'call', caller, callee }];
}

/** Without these warnings, a call that is not there would pass for one whose removal saves nothing. */
export function idleCalls(image: Image, removals: readonly Removal[]): Diagnostic[] {
  return removals.flatMap((removal): Diagnostic[] => {
    if (removal.kind !== 'call' || calls(image, removal.caller, parseMethod(removal.callee))) return [];
    const [caller, callee] = [removal.caller, removal.callee].map(readableMethod);
    return [{ id: 'no-such-call', severity: 'warning', message: `The image has no call of ${callee} in ${caller}.` }];
  });
}

/** A virtual call is recorded under a supertype's method, or under those that it selects, so any class will do. */
function calls(image: Image, caller: string, callee: MethodName): boolean {
  const isCallee = (step: number): boolean => {
    const fact = image.derivations.facts[step];
    const name = nameOfFact(image, fact);
    if (!name.includes('#')) return callee.name === '<init>' && name === callee.owner;
    const isVirtual = reasonAt(image, step).kind === 'virtual-call';
    return (
      name.includes(`#${callee.name}${callee.descriptor || '('}`) && (isVirtual || classOfName(name) === callee.owner)
    );
  };
  return factsNamed(image, { kind: 'method', name: caller }).some((fact) =>
    graphOf(image).stepsUsing(fact).some(isCallee),
  );
}

function only(image: Image, text: string): Subject {
  const found = resolveSubject(image, text);
  if (found.length === 1) return found[0];
  const meant = (found.length > 0 ? found : suggestSubjects(image, parseSubject(text))).slice(0, 5).map(formatSubject);
  const fault = found.length > 0 ? 'is ambiguous' : 'names nothing on the paths or in the JDK';
  return refuse(`--without ${text} ${fault}.`, meant.length > 0 ? `Did you mean ${meant.join(' or ')}?` : undefined);
}

/** The file may be given by any end of its path, and an entry by the line that it starts on. */
function entriesAt({ configuration: { metadata } }: Image, text: string): Removal[] {
  const [, file, line] = /^(.*?)(?::(\d+)(?::\d+)?)?$/s.exec(text) ?? [];
  const { reflection, jni, serialization, includedResources, excludedResources, bundles } = metadata;
  const places = [reflection, jni, serialization, includedResources, excludedResources, bundles]
    .flatMap((entries): Place[] => entries.map(({ place }) => place))
    .filter((place) => endsWithPath(formatPlace({ file: place.file, entry: place.entry }), file))
    .filter((place) => line === undefined || place.line === Number(line));
  if (places.length === 0)
    refuse(`No entry of the metadata starts at ${text}.`, '`preimage config` lists the files and their entries.');
  return places.map((place) => ({ kind: 'entry', place }));
}

function refuse(message: string, fix?: string): never {
  throw new InputError({ id: 'usage', message, ...(fix && { fix }) });
}
