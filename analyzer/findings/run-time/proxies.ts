/** The builder makes a proxy class for each list of interfaces that it is told of, in that order. */
import type { Inspection, Rule } from '../inspection.ts';
import { callText, failure, lookupsOf, uncertainty } from '../lookups.ts';
import { classesIn } from '../values/value.ts';

const ID = 'unregistered-proxy';
const TARGETS = ['java.lang.reflect.Proxy#newProxyInstance', 'java.lang.reflect.Proxy#getProxyClass'];

export const unregisteredProxies: Rule = (inspection) =>
  lookupsOf(inspection, TARGETS, [1]).flatMap((lookup) => {
    const interfaces = classesIn(lookup.values[0]);
    if (!interfaces) return uncertainty(inspection, lookup.call, ID, 'the interfaces are only known at run time');
    const names = interfaces.map(({ name }) => name);
    const subject = names.join(',');
    // A list with a class in it fails on the JVM too.
    const isLegal = names.length > 0 && interfaces.every(({ isInterface }) => isInterface);
    if (!isLegal || inspection.builder.registries.isRegistered('proxy', subject)) return [];
    const other = otherOrderOf(inspection, names);
    const cause = other
      ? `the order counts, and what is registered is ${other.join(', ')}`
      : 'no such proxy is registered';
    const message = `${callText(lookup.call)} will throw for ${names.join(', ')}: ${cause}`;
    return failure(inspection, lookup.origin, {
      id: ID,
      subject,
      message,
      metadata: { reflection: [{ type: { proxy: names } }] },
    });
  });

function otherOrderOf({ build }: Inspection, names: readonly string[]): readonly string[] | undefined {
  const sorted = names.toSorted().join();
  return build.request.metadata.reflection
    .flatMap(({ type }) => (type.kind === 'proxy' ? [type.interfaces] : []))
    .find((interfaces) => interfaces.join() !== names.join() && interfaces.toSorted().join() === sorted);
}
