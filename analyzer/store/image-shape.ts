/**
 * What queries take for granted in a saved Image: the required fields, and indices that point at something.
 * It runs over millions of values on the way to an answer, which a schema library would take too long for.
 */
import { type Derivations, FACT_KINDS, type FactKind, factIndex, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { LAYER_POLICIES } from '../../model/module.ts';
import type { Sizes } from '../../model/size.ts';
import type { UnreachableElements } from '../../model/unreachable.ts';

type Shape = 'string' | 'number' | 'boolean' | readonly [Shape] | { readonly [field: string]: Shape };

const DIAGNOSTIC = { id: 'string', severity: 'string', message: 'string' } as const;
const REASON = { kind: 'string' } as const;
const ACCESS = [{ package: 'string', to: ['string'] }] as const;
const LAYER: Shape = [{ name: 'string', reason: REASON, reads: ['string'], exports: ACCESS, opens: ACCESS }];

const MISS_COLUMNS = { misses: ['number'], referrers: ['number'], lines: ['number'] } as const;

const SHAPES = {
  build: { arguments: ['string'], jdk: { version: 'string' }, profile: { builder: 'string' }, entryPoints: ['string'] },
  warnings: [DIAGNOSTIC],
  gaps: [DIAGNOSTIC],
  sources: [{ kind: 'string', name: 'string', path: 'string' }],
  modules: [{ descriptor: { name: 'string', requires: [{ name: 'string' }] }, source: 'number', uses: [REASON] }],
  layers: Object.fromEntries(LAYER_POLICIES.map((policy) => [policy, LAYER])),
  classes: [{ name: 'string', source: 'number', instantiated: 'boolean', initialization: 'string' }],
  methods: [{ owner: 'number', name: 'string', descriptor: 'string', bytes: 'number' }],
  resources: [{ name: 'string', kind: 'string', copies: [{ source: 'number' }], causes: [{ reason: REASON }] }],
  resourceRules: [{ kind: 'string', pattern: 'string', place: {}, matches: ['string'] }],
  configuration: {},
  sizes: {
    codeBytes: 'number',
    heapBytes: 'number',
    fileBytes: 'number',
    basis: { fittedFor: 'string', error: 'number', caveats: ['string'] },
    machineCode: ['number'],
    methods: ['number'],
    classes: ['number'],
    resourceOverhead: 'number',
  },
  findings: [{ ...DIAGNOSTIC, subject: 'string' }],
  needs: [{ subject: 'string', by: 'string' }],
  registrations: [{ access: 'string', type: 'string', cause: { reason: REASON } }],
  derivations: {
    facts: ['number'],
    premises: ['number'],
    receivers: ['number'],
    reasons: ['number'],
    lines: ['number'],
    reasonTable: [REASON],
    dispatches: ['string'],
  },
  misses: {
    classes: { ...MISS_COLUMNS, names: ['string'], sources: ['number'] },
    methods: { ...MISS_COLUMNS, owners: ['number'], signatures: ['number'] },
    signatureTable: ['string'],
    missTable: [{}],
    shadowed: [['string']],
    resources: [['string']],
    unmetEntries: [{ type: 'string', methods: ['string'], condition: 'string', place: {} }],
    providers: [{ service: 'string', provider: 'string', source: 'number', place: {} }],
    classPathModules: [{ name: 'string', source: 'number' }],
  },
} satisfies Record<Exclude<keyof Image, 'version'>, Shape>;

export type Section = keyof typeof SHAPES;
export const SECTIONS = Object.keys(SHAPES) as Section[];

/** What is wrong with one section of the image, as a phrase. */
export function faultOf(section: Section, value: unknown, image: Image): string | undefined {
  if (!SECTIONS.includes(section)) return;
  const mismatch = mismatchOf(value, SHAPES[section]);
  if (mismatch !== undefined) return section + mismatch;
  return pointsWithin(section, value, image) ? undefined : `an index in "${section}" points at nothing`;
}

function mismatchOf(value: unknown, shape: Shape): string | undefined {
  if (typeof shape === 'string') return typeof value === shape ? undefined : ` is not a ${shape}`;
  if (Array.isArray(shape)) {
    if (!Array.isArray(value)) return ' is not a list';
    for (let index = shape[0] === 'number' ? leadingNumbers(value) : 0; index < value.length; index++) {
      const mismatch = typeof value[index] === shape[0] ? undefined : mismatchOf(value[index], shape[0]);
      if (mismatch !== undefined) return `[${index}]${mismatch}`;
    }
    return;
  }
  if (typeof value !== 'object' || value === null) return ' is not an object';
  for (const field in shape) {
    const mismatch = mismatchOf(Reflect.get(value, field), Reflect.get(shape, field));
    if (mismatch !== undefined) return `.${field}${mismatch}`;
  }
}

/** Most of a large Image is columns of numbers, which get loops of their own. */
function leadingNumbers(list: readonly unknown[]): number {
  let count = 0;
  while (count < list.length && typeof list[count] === 'number') count++;
  return count;
}

function isWithin(column: readonly number[], limit: number): boolean {
  for (let row = 0; row < column.length; row++) if (column[row] < 0 || column[row] >= limit) return false;
  return true;
}

function areFacts(column: readonly number[], sizes: readonly number[]): boolean {
  for (let row = 0; row < column.length; row++) {
    const fact = column[row];
    if (fact !== NO_FACT && !(factIndex(fact) < sizes[fact % FACT_KINDS.length])) return false;
  }
  return true;
}

function pointsWithin(section: Section, value: unknown, image: Image): boolean {
  switch (section) {
    case 'modules':
    case 'classes':
      return (value as Image['modules' | 'classes']).every(({ source }) => source === -1 || source in image.sources);
    case 'methods':
      return (value as Image['methods']).every(({ owner }) => owner in image.classes);
    case 'sizes': {
      const { machineCode, methods, classes } = value as Sizes;
      return (
        classes.length === image.classes.length &&
        [machineCode, methods].every(({ length }) => length === image.methods.length)
      );
    }
    case 'derivations':
      return stepsPointWithin(value as Derivations, image);
    case 'misses':
      return missesPointWithin(value as UnreachableElements, image);
    default:
      return true;
  }
}

function stepsPointWithin(steps: Derivations, { classes, methods }: Image): boolean {
  const { facts, premises, receivers, reasons, lines, reasonTable, dispatches } = steps;
  const sizes: Record<FactKind, number> = {
    class: classes.length,
    instance: classes.length,
    method: methods.length,
    dispatch: dispatches.length,
  };
  const sizesInOrder = FACT_KINDS.map((kind) => sizes[kind]);
  return (
    [premises, receivers, reasons, lines].every((column) => column.length === facts.length) &&
    [facts, premises, receivers].every((column) => areFacts(column, sizesInOrder)) &&
    isWithin(reasons, reasonTable.length)
  );
}

function missesPointWithin(
  { classes, methods, missTable, signatureTable }: UnreachableElements,
  image: Image,
): boolean {
  const rowsOf = { class: classes.names.length, method: methods.owners.length };
  const hasReferrer = (miss: number, referrer: number): boolean => {
    const kind = missTable[miss].referrer;
    return (
      !kind ||
      (referrer >= 0 && referrer < (kind === 'class' || kind === 'method' ? rowsOf[kind] : image.methods.length))
    );
  };
  return (
    [classes.misses, classes.sources].every((column) => column.length === rowsOf.class) &&
    [methods.misses, methods.signatures].every((column) => column.length === rowsOf.method) &&
    isWithin(methods.owners, image.classes.length) &&
    isWithin(methods.signatures, signatureTable.length) &&
    [classes, methods].every(
      ({ misses, referrers }) =>
        isWithin(misses, missTable.length) && misses.every((miss, row) => hasReferrer(miss, referrers[row])),
    )
  );
}
