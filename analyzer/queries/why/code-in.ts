/** Why a class, a method, a package or a JAR is in the image. */

import type { Chain } from '../../../model/chain.ts';
import { unique } from '../../../model/collections.ts';
import { type FactId, factId, factIndex } from '../../../model/derivation.ts';
import type { Image } from '../../../model/image.ts';
import { classOfName } from '../../../model/names.ts';
import { formatPlace } from '../../../model/place.ts';
import { readableMethod, sourceName } from '../../../model/readable.ts';
import { agreeing, listed } from '../../../model/wording.ts';
import { chainOf } from '../../derivations/chain.ts';
import { entryOfOtherClass } from '../../derivations/entries.ts';
import { classOfFact, nameOfFact, sourceOfFact } from '../../derivations/facts.ts';
import { proofsOf } from '../../derivations/proofs.ts';
import type { Answer, Statement } from './explanation.ts';

export function classIn(image: Image, fact: FactId): Answer {
  const { name, instantiated, initialization } = image.classes[factIndex(fact)];
  const reached = chainOf(image, [fact]);
  const made = instantiated ? chainOf(image, [factId('instance', factIndex(fact))]) : [];
  const startOf = (chain: Chain): string[] => chain.filter((link) => link.name !== name).map((link) => link.name);
  // One chain does for both when the instance comes by the same way.
  const isOneWay = instantiated && startOf(made).join() === startOf(reached).join();
  const instance: Statement = instantiated
    ? { id: 'instantiated', message: 'It is instantiated', chain: made }
    : { id: 'never-instantiated', message: 'It is never instantiated' };
  return {
    status: 'in',
    summary: `Class ${name} is in the image${from(image, fact)}.`,
    reasons: [
      ...(isOneWay ? [] : [{ id: 'reachable', message: 'It is reachable', chain: reached }]),
      instance,
      ...baseImageNote(image, [fact]),
      ...(initialization === 'simulated'
        ? []
        : [{ id: 'initialized', message: `It is initialized at ${initialization} time` }]),
      ...registrationNote(image, name, [...reached, ...made]),
    ],
  };
}

/** `facts` are the overloads that the subject covers. */
export function methodIn(image: Image, facts: readonly FactId[]): Answer {
  const shown = proofsOf(image).best(facts)?.fact ?? facts[0];
  const [name, ...others] = unique([shown, ...facts].map((fact) => readableMethod(nameOfFact(image, fact))));
  const overloads = `So ${agreeing(others.length, 'is its overload', 'are its overloads')} ${listed(others)}`;
  const { substituted } = image.methods[factIndex(shown)];
  return {
    status: 'in',
    summary: `Method ${name} is in the image${from(image, shown)}.`,
    reasons: [
      { id: 'reachable', message: 'It is reachable', chain: chainOf(image, [shown]) },
      ...(others.length > 0 ? [{ id: 'overloads', message: overloads }] : []),
      ...baseImageNote(image, [shown]),
      ...(substituted
        ? [{ id: 'substituted', message: 'It is substituted: other code takes the place of its body' }]
        : []),
    ],
  };
}

/** For the reachable classes of a package, a module or a JAR. */
export function classesIn(image: Image, facts: readonly FactId[]): Statement[] {
  if (facts.length === 0) return [];
  const message =
    facts.length === 1
      ? 'One of its classes is reachable'
      : `${facts.length} of its classes are reachable. The nearest`;
  return [{ id: 'reachable', message, chain: upToFirst(image, facts) }, ...baseImageNote(image, facts)];
}

/** The chain to the nearest of the classes, which ends where it first touches one of them. */
function upToFirst(image: Image, facts: readonly FactId[]): Chain {
  const names = new Set(facts.map((fact) => classOfFact(image, fact)?.name));
  const chain = chainOf(image, facts);
  const first = chain.findIndex(({ name }) => names.has(classOfName(name)));
  return chain
    .slice(0, first + 1)
    .map(({ line, ...link }, index) => (index < first && line ? { ...link, line } : link));
}

function baseImageNote(image: Image, facts: readonly FactId[]): Statement[] {
  if (!facts.some(proofsOf(image).isBaseImage)) return [];
  return [{ id: 'floor', message: 'Every image holds it, whatever the program does' }];
}

/** Its place is left out when one of the `shown` links has it. */
function registrationNote(image: Image, name: string, shown: Chain): Statement[] {
  const registrations = image.registrations.filter(({ type }) => type === name);
  if (registrations.length === 0) return [];
  const accesses = [...new Set(registrations.map(({ access }) => (access === 'jni' ? 'JNI' : access)))];
  const places = registrations.flatMap(({ cause }) => cause.reason.place ?? []);
  const place = places.find((each) => !entryOfOtherClass(image, each, name)) ?? places.at(0);
  const isNew = place && !shown.some((link) => link.place && formatPlace(link.place) === formatPlace(place));
  const who = registrations.some(({ member }) => member === undefined) ? 'It is' : 'Members of it are';
  const entry = entryOfOtherClass(image, place, name);
  const message = `${who} registered for ${listed(accesses)}${entry ? `, through the entry for ${entry.name}` : ''}`;
  return [{ id: 'registered', message, ...(isNew && { place }) }];
}

function from(image: Image, fact: FactId): string {
  const source = sourceOfFact(image, fact);
  return `, from ${source?.kind === 'jdk' ? "the JDK's " : ''}${sourceName(source)}`;
}
