/**
 * What the recorder writes, one JSON object a line. Values are those of the profile's format.ts.
 * A flag that is off and a value that is null are left out.
 */
import fs from 'node:fs';
import type { MemberEntry, Value } from '../../analyzer/graal/profile/format.ts';
import type { Initialization } from '../../model/image.ts';

export type Origin = 'jdk' | 'substituted' | 'deleted' | 'builder';

export interface Operand {
  readonly sources: readonly Value[];
  /** Its static type, unless that is `Object` or a primitive. */
  readonly type?: string;
  readonly nonNull?: true;
}

/** `seen` is set where the analysis of the empty program reached it. */
export type Effect = { readonly seen?: true } & (
  | { readonly kind: 'new'; readonly type: string }
  | { readonly kind: 'load'; readonly id: number; readonly field: string; readonly type: string; readonly jdk?: true }
  | { readonly kind: 'store'; readonly field: string; readonly value: Operand; readonly jdk?: true }
  | { readonly kind: 'return'; readonly value?: Operand }
  | {
      readonly kind: 'call';
      readonly id: number;
      readonly target: string;
      readonly origin: Origin;
      readonly static?: true;
      readonly virtual?: true;
      readonly arguments: readonly Operand[];
      readonly seenArguments?: readonly (readonly Value[])[];
      readonly seenCallees?: readonly string[];
    }
);

export type Call = Extract<Effect, { kind: 'call' }>;

interface Declared {
  readonly name: string;
  readonly flags: number;
  readonly superName: string;
  readonly interfaceNames: readonly string[];
  readonly fields: readonly MemberEntry[];
}

export interface Records {
  baseType: { name: string; instantiated?: true };
  baseMethod: {
    name: string;
    origin: Origin;
    reachable?: true;
    compiled?: true;
    intrinsic?: true;
    root?: 'virtual' | 'direct';
    /** Set for a method that was analysed on its own, not only inlined. */
    parameters?: Value[][];
    result?: Value[];
  };
  /** `opaque` is set for one that reflection or JNI can write. */
  baseField: { name: string; jdk?: true; read?: true; folded?: true; unsafe?: true; opaque?: true; state: Value[] };
  baseResource: { name: string; module?: string };
  object: {
    id: number;
    type: string;
    baseImage?: true;
    fields?: Record<string, Value[]>;
    elements?: Value[];
    invokes?: string;
  };
  named: { name: string; value: Value };
  class: { name: string; time: Initialization; statics: Record<string, Value[]> };
  /** With no `code`, the method is deleted. */
  substitution: { name: string; code?: string };
  accessor: { name: string; access: 'get' | 'set'; method: string };
  /** A static field that was null until the initializer of another class ran. */
  lateStatic: { name: string; value: Value };
  refusal: { subject: string; message: string };
  intrinsic: { name: string; always?: true; plugin: string };
  unsafeField: { name: string };
  /** With no `effects`, it is native. */
  code: { name: string; effects?: Effect[]; constants?: Value[] };
  builderField: { name: string; contents: Value[] };
  dispatch: { target: string; type: string; selected: string };
  overrides: { type: string; methods: Record<string, string> };
  builderClass: Declared & { generated?: true };
  apiClass: Declared & { methods: MemberEntry[] };
  trigger: {
    feature: string;
    conditions: string[];
    after: string[][];
    actions: { registry: string; call: string; arguments: (string | boolean | null | string[])[] }[];
  };
}

export type Recording = <K extends keyof Records>(kind: K) => readonly Records[K][];

export function readRecording(file: string): Recording {
  const records = new Map<string, never[]>();
  for (const line of fs.readFileSync(file, 'utf8').trimEnd().split('\n')) {
    const { record: kind, ...record } = JSON.parse(line);
    if (!records.has(kind)) records.set(kind, []);
    records.get(kind)?.push(record as never);
  }
  return (kind) => records.get(kind) ?? [];
}

export function byName<T extends { readonly name: string }>(records: readonly T[]): Map<string, T> {
  return new Map(records.map((record) => [record.name, record]));
}
