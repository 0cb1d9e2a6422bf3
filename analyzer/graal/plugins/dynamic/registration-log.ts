import { sortedUnique } from '../../../../model/collections.ts';
import { compareText } from '../../../../model/names.ts';
import type { Registration } from '../../../../model/registration.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import { causeOf, compareProvenance } from './provenance.ts';

/** What was registered for reflection, JNI and serialization. Recording only appends; the queries index and sort. */
export interface RegistrationLog {
  record(access: Registration['access'], type: string, member: string | undefined, provenance: Provenance): void;
  has(access: Registration['access'], type: string, member?: string): boolean;
  /** Sorted, each with its most telling cause. */
  registrations(): Registration[];
  /** The names of the registered types, sorted. A type of which only a member is registered is left out. */
  typesFor(access: Registration['access']): string[];
}

type LogEntry = Omit<Registration, 'cause'> & { readonly provenance: Provenance };

export function createRegistrationLog(): RegistrationLog {
  const entries: LogEntry[] = [];
  const keys = new Set<string>();
  let indexed = 0;
  return {
    record(access, type, member, provenance) {
      entries.push({ access, type, member, provenance });
    },
    has(access, type, member) {
      for (; indexed < entries.length; indexed++) keys.add(keyOf(entries[indexed]));
      return keys.has(keyOf({ access, type, member }));
    },
    typesFor(access) {
      const types = entries.filter((entry) => entry.access === access && entry.member === undefined);
      return sortedUnique(types.map(({ type }) => type));
    },
    registrations: () =>
      entries
        .toSorted((a, b) => compareSubjects(a, b) || compareProvenance(a.provenance, b.provenance))
        .filter((entry, index, sorted) => index === 0 || compareSubjects(sorted[index - 1], entry) !== 0)
        .map(({ access, type, member, provenance }) => ({
          access,
          type,
          ...(member === undefined ? {} : { member }),
          cause: causeOf(provenance),
        })),
  };
}

function keyOf({ access, type, member = '' }: Omit<LogEntry, 'provenance'>): string {
  return `${access} ${type}#${member}`;
}

function compareSubjects(a: LogEntry, b: LogEntry): number {
  return compareText(a.access, b.access) || compareText(a.type, b.type) || compareText(a.member ?? '', b.member ?? '');
}
