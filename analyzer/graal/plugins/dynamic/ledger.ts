import { sortedUnique } from '../../../../model/collections.ts';
import { compareText } from '../../../../model/names.ts';
import type { Registration } from '../../../../model/registration.ts';
import { causeOf, compareGrounds, type Grounds } from './grounds.ts';

/** The record of what was registered. Recording is cheap; the sorting is left until somebody asks. */
export interface Ledger {
  record(access: Registration['access'], type: string, member: string | undefined, grounds: Grounds): void;
  has(access: Registration['access'], type: string, member?: string): boolean;
  /** Sorted, each with its most telling cause. */
  registrations(): Registration[];
  /** Sorted, without those of which only a member is registered. */
  typesFor(access: Registration['access']): string[];
}

type Line = Omit<Registration, 'cause'> & { readonly grounds: Grounds };

export function createLedger(): Ledger {
  const lines: Line[] = [];
  const keys = new Set<string>();
  let indexed = 0;
  return {
    record(access, type, member, grounds) {
      lines.push({ access, type, member, grounds });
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
        .toSorted((a, b) => compareSubjects(a, b) || compareGrounds(a.grounds, b.grounds))
        .filter((line, index, sorted) => index === 0 || compareSubjects(sorted[index - 1], line) !== 0)
        .map(({ access, type, member, grounds }) => ({
          access,
          type,
          ...(member === undefined ? {} : { member }),
          cause: causeOf(grounds),
        })),
  };
}

function keyOf({ access, type, member = '' }: Omit<Line, 'grounds'>): string {
  return `${access} ${type}#${member}`;
}

function compareSubjects(a: Line, b: Line): number {
  return compareText(a.access, b.access) || compareText(a.type, b.type) || compareText(a.member ?? '', b.member ?? '');
}
