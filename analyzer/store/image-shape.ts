/**
 * What queries take for granted in a saved Image: the required fields, and indices that point at something.
 * It runs over millions of values on the way to an answer, which a schema library would take too long for.
 */
import { type Derivations, type FactKind, factIndex, factKind, NO_FACT } from '../../model/derivation.ts';
import type { Image } from '../../model/image.ts';
import { LAYER_POLICIES } from '../../model/module.ts';

type Shape = 'string' | 'number' | 'boolean' | readonly [Shape] | { readonly [field: string]: Shape };

const DIAGNOSTIC = { id: 'string', severity: 'string', message: 'string' } as const;
const REASON = { kind: 'string' } as const;
const ACCESS = [{ package: 'string', to: ['string'] }] as const;
const LAYER: Shape = [{ name: 'string', reason: REASON, reads: ['string'], exports: ACCESS, opens: ACCESS }];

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
  findings: [{ ...DIAGNOSTIC, subject: 'string' }],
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
  misses: {},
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
    for (let index = 0; index < value.length; index++) {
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

function pointsWithin(section: Section, value: unknown, image: Image): boolean {
  switch (section) {
    case 'modules':
    case 'classes':
      return (value as Image['modules' | 'classes']).every(({ source }) => source === -1 || source in image.sources);
    case 'methods':
      return (value as Image['methods']).every(({ owner }) => owner in image.classes);
    case 'derivations':
      return stepsPointWithin(value as Derivations, image);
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
  const exists = (fact: number): boolean => fact === NO_FACT || factIndex(fact) < sizes[factKind(fact)];
  return (
    [premises, receivers, reasons, lines].every((column) => column.length === facts.length) &&
    [facts, premises, receivers].every((column) => column.every(exists)) &&
    reasons.every((reason) => reason >= 0 && reason < reasonTable.length)
  );
}
