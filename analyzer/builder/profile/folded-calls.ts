/** Calls within the JDK that the builder's compiler folds, where neither the engine nor a summary can see it. */
import { type Content, Unknown } from '../../flow/constants.ts';
import type { Argument, CallModel, Listener } from '../../flow/listener.ts';
import type { Build } from '../build.ts';
import type { RecordedJdk } from './recorded-jdk.ts';

const CALENDARS = new Map<Argument, string>([
  ['gregorian', 'sun.util.calendar.Gregorian'],
  ['japanese', 'sun.util.calendar.LocalGregorianCalendar'],
  ['julian', 'sun.util.calendar.JulianCalendar'],
]);

export function foldedJdkCalls({ hierarchy }: Build, { profile, heap }: RecordedJdk): Listener {
  const folding =
    (resultOf: (argument: Argument) => Content | undefined): CallModel =>
    ({ arguments: [argument] }) => {
      const value = resultOf(argument);
      return value === undefined ? undefined : { kind: 'returns', value };
    };
  /** The builder fills these tables before its analysis, and their entries are then constants. */
  const entryOf = (table: string): CallModel =>
    folding((index) =>
      typeof index === 'number' ? heap.contentsOf(profile.named[`${table}[${index}]`] ?? [])[0] : undefined,
    );

  return {
    calls: {
      'java.lang.invoke.DirectMethodHandle#getFunction': entryOf('DirectMethodHandle#NFS'),
      'java.lang.invoke.Invokers#getFunction': entryOf('Invokers#NFS'),
      'java.lang.invoke.MethodHandleImpl#getConstantHandle': entryOf('MethodHandleImpl#HANDLES'),
      'java.lang.invoke.MethodHandleImpl#getFunction': entryOf('MethodHandleImpl#NFS'),
      'jdk.internal.vm.ContinuationSupport#isSupported': folding(() => 1),
      'sun.util.calendar.CalendarSystem#forName': folding((name) => {
        const type = hierarchy.find(CALENDARS.get(name) ?? '');
        return type && new Unknown(type, true);
      }),
    },
  };
}
