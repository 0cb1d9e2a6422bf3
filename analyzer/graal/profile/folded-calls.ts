/** Calls within the JDK that the builder's compiler folds, where neither the engine nor a summary can see it. */
import { type Content, Unknown } from '../../jvm/constants.ts';
import type { Argument, CallModel, Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import type { RecordedJdk } from './recorded-jdk.ts';

const CALENDARS = new Map<Argument, string>([
  ['gregorian', 'sun.util.calendar.Gregorian'],
  ['japanese', 'sun.util.calendar.LocalGregorianCalendar'],
  ['julian', 'sun.util.calendar.JulianCalendar'],
]);

const EVENTS = ['FileForce', 'FileRead', 'FileWrite', 'SocketRead', 'SocketWrite'];

const SCHEDULER_ACCESSOR = 'com.oracle.svm.core.thread.Target_java_lang_VirtualThread$SchedulerAccessor';

export function foldedJdkCalls({ hierarchy }: Build, { profile, heap }: RecordedJdk): Listener {
  const folding =
    (resultOf: (argument: Argument) => Content | undefined): CallModel =>
    ({ arguments: [argument] }) => {
      const value = resultOf(argument);
      return value === undefined ? undefined : { kind: 'returns', value };
    };
  const instanceOf = (className: string | undefined): Content | undefined => {
    const type = className === undefined ? undefined : hierarchy.find(className);
    return type && new Unknown(type, true);
  };
  /** The builder fills these tables before its analysis, and their entries are then constants. */
  const entryOf = (table: string): CallModel =>
    folding((index) =>
      typeof index === 'number' ? heap.contentsOf(profile.named[`${table}[${index}]`] ?? [])[0] : undefined,
    );

  return {
    calls: {
      'java.lang.invoke.DirectMethodHandle': { getFunction: entryOf('DirectMethodHandle#NFS') },
      'java.lang.invoke.Invokers': { getFunction: entryOf('Invokers#NFS') },
      'java.lang.invoke.MethodHandleImpl': {
        getConstantHandle: entryOf('MethodHandleImpl#HANDLES'),
        getFunction: entryOf('MethodHandleImpl#NFS'),
      },
      // The list of providers is a constant, and empty.
      'java.util.ResourceBundle$ResourceBundleControlProviderHolder': {
        getControl: folding(() => instanceOf('java.util.ResourceBundle$Control')),
      },
      // Without a flight recorder no event is enabled, and nothing is left of the event's class.
      [EVENTS.map((event) => `jdk.internal.event.${event}Event`).join(' ')]: { enabled: folding(() => 0) },
      // The builder has looked the logger up, and only a constant handle writes its field.
      'jdk.internal.event.EventHelper': {
        isLoggingSecurity: ({ target }) => ({
          kind: 'returns',
          value: 0,
          facts: () => [{ kind: 'present', method: target, reason: { kind: 'call' } }],
        }),
      },
      'jdk.internal.vm.ContinuationSupport': { isSupported: folding(() => 1) },
      'sun.util.calendar.CalendarSystem': { forName: folding((name) => instanceOf(CALENDARS.get(name))) },
      // No API gives a virtual thread another scheduler, and a summary cannot tell that this one is never null.
      [SCHEDULER_ACCESSOR]: { get: folding(() => instanceOf('java.util.concurrent.ForkJoinPool')) },
    },
  };
}
