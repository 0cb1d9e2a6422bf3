import { type Trail, withoutLambdaNumbers } from './first-cause.ts';

/** From the oracle's answer with `--detail`. */
export function builderTrail(detail: string): Trail {
  const premises = new Map<string, string[]>();
  const reasons = new Map<string, string>();
  for (const line of withoutLambdaNumbers(detail).split('\n')) {
    const [kind, name, third, fourth] = line.split('\t');
    if (kind === 'type' || kind === 'method') premises.set(name, []);
    if (kind === 'type' && fourth === 'instantiated') premises.set(`new ${name}`, []);
    if (kind === 'why-type') reasons.set(name, third).set(`new ${name}`, fourth);
    if (kind === 'why-method') reasons.set(name, third);
  }
  return {
    has: (fact) => premises.has(fact),
    premisesOf(fact) {
      const reason = reasons.get(fact) ?? '-';
      const [owner, member] = fact.split('#');
      if (member === undefined)
        return reason === '-' || premises.has(`new ${fact}`) ? [`new ${fact}`, reason] : [reason];
      // The builder does not say which receiver selected a method; its own class is the likeliest.
      return member.startsWith('<clinit>')
        ? [owner]
        : member.startsWith('<init>')
          ? [reason]
          : [reason, `new ${owner}`];
    },
  };
}
