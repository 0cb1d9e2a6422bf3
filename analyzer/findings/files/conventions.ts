/** Library knowledge: the classes of the application that a library finds by a convention which no name or value shows. */
import type { JavaType } from '../../jvm/types.ts';
import type { Demand, Likelihood, Need } from '../demands/demand.ts';
import type { Inspection } from '../inspection.ts';
import { callsTo, callText, originAt } from '../lookups.ts';
import { needsToMake } from './configured-class.ts';

interface Convention {
  /** The calls that set it off. */
  readonly calls: readonly string[];
  /** Which of the application's reachable classes it is about. */
  readonly selects: (type: JavaType) => boolean;
  readonly use: 'construct' | 'invoke';
  readonly likelihood: Likelihood;
}

const CONVENTIONS: readonly Convention[] = [
  {
    // JavaFX takes the name of the class to start from the stack.
    calls: ['javafx.application.Application#launch'],
    selects: (type) => type.isConcrete && type.supertypes.some(({ name }) => name === 'javafx.application.Application'),
    use: 'construct',
    likelihood: 'certain',
  },
  {
    // JMX takes the attributes and operations of a bean from the interface that is named so.
    calls: ['javax.management.MBeanServer#registerMBean'],
    selects: (type) => type.isInterface && /MX?Bean$/.test(type.name),
    use: 'invoke',
    likelihood: 'likely',
  },
];

export function conventionDemands(inspection: Inspection): Demand[] {
  const needsOf = (type: JavaType, use: Convention['use']): Need[] =>
    use === 'construct'
      ? needsToMake(inspection, type)
      : (inspection.members.methods(type, 'Public') ?? []).map((member) => ({ kind: 'access', member }));

  return CONVENTIONS.flatMap(({ calls, selects, use, likelihood }) =>
    callsTo(inspection, calls)
      .slice(0, 1)
      .flatMap((call) => {
        const cause = { likelihood, origin: originAt(inspection, call), by: callText(call) };
        return inspection.ownClasses
          .filter(selects)
          .flatMap((type) => needsOf(type, use).map((need) => ({ need, ...cause })));
      }),
  );
}
