import { sortedUnique } from '../../../../model/collections.ts';
import { compareText } from '../../../../model/names.ts';
import type { Registration } from '../../../../model/registration.ts';
import type { Provenance } from '../../../pointsto/provenance.ts';
import { causeOf, compareProvenance } from './provenance.ts';

/** The record of what was registered. Recording is cheap; the sorting is left until somebody asks. */
export interface Ledger {
  record(access: Registration['access'], type: string, member: string | undefined, provenance: Provenance): void;
  has(access: Registration['access'], type: string, member?: string): boolean;
  /** Sorted, each with its most telling cause. */
  registrations(): Registration[];
  /** Sorted, without those of which only a member is registered. */
  typesFor(access: Registration['access']): string[];
}

type Line = Omit<Registration, 'cause'> & { readonly provenance: Provenance };

export function createLedger(): Ledger {
  const lines: Line[] = [];
  const keys = new Set<string>();
  let indexed = 0;
  return {
    record(access, type, member, provenance) {
      lines.push({ access, type, member, provenance });
    },
    has(access, type, member) {
      for (; indexed < lines.length; indexed++) keys.add(keyOf(lines[indexed]));
      return keys.has(keyOf({ access, type, member }));
    },
    typesFor(access) {
      const types = lines.filter((line) => line.access === access && line.member === undefined);
      return sortedUnique(types.map(({ type }) => type));
    },
    registrations: () =>
      lines
        .toSorted((a, b) => compareSubjects(a, b) || compareProvenance(a.provenance, b.provenance))
        .filter((line, index, sorted) => index === 0 || compareSubjects(sorted[index - 1], line) !== 0)
        .map(({ access, type, member, provenance }) => ({
          access,
          type,
          ...(member === undefined ? {} : { member }),
          cause: causeOf(provenance),
        })),
  };
}

function keyOf({ access, type, member = '' }: Omit<Line, 'provenance'>): string {
  return `${access} ${type}#${member}`;
}

function compareSubjects(a: Line, b: Line): number {
  return compareText(a.access, b.access) || compareText(a.type, b.type) || compareText(a.member ?? '', b.member ?? '');
}
