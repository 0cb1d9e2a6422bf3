import type { Reason } from '../../../model/reason.ts';
import type { Fact } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import type { Holdings } from './format.ts';

/** The classes and methods of a recorded image that the analysis has not found. The methods' code is not followed. */
export function remainderOf({ classes }: Holdings, { hierarchy, discoveries }: Build, reason: Reason): Fact[] {
  const facts: Fact[] = [];
  for (const [name, [instantiated, ...methods]] of Object.entries(classes)) {
    const type = hierarchy.find(name);
    if (!type) continue;
    if (instantiated && !discoveries.isInstantiated(type)) facts.push({ kind: 'instantiated', type, reason });
    else if (!discoveries.isReachable(type)) facts.push({ kind: 'reachable', type, reason });
    for (const signature of methods) {
      const open = signature.indexOf('(');
      const method = type.method(signature.slice(0, open), signature.slice(open));
      if (method && !discoveries.isReachable(method)) facts.push({ kind: 'present', method, reason });
    }
  }
  return facts;
}
