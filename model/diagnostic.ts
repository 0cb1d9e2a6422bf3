import { formatPlace, type Place } from './place.ts';

/** The gravest first. */
export const SEVERITIES = ['error', 'warning', 'note'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Something to tell the user, as data. Only the command line turns it into text. */
export interface Diagnostic {
  /** Stable and in kebab case, such as `split-package`. */
  readonly id: string;
  readonly severity: Severity;
  readonly message: string;
  readonly place?: Place;
  /** What to change. */
  readonly fix?: string;
}

export type Warn = (diagnostic: Diagnostic) => void;

/** The inputs cannot be analysed. It carries every fault that one run found. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly faults: readonly Diagnostic[];
  /** What the run had remarked before it failed. */
  warnings: readonly Diagnostic[] = [];

  constructor(...faults: Omit<Diagnostic, 'severity'>[]) {
    super(faults.map(({ place, message }) => (place?.file ? `${formatPlace(place)}: ${message}` : message)).join('\n'));
    this.faults = faults.map((fault) => ({ ...fault, severity: 'error' }));
  }

  withWarnings(warnings: readonly Diagnostic[]): this {
    this.warnings = [...warnings, ...this.warnings];
    return this;
  }
}
