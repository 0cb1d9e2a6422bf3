import type { Diagnostic } from '../../model/diagnostic.ts';
import { methodNameOf } from '../../model/image.ts';
import { LAYER_POLICIES } from '../../model/module.ts';
import { matchesWildcard } from '../../model/wildcards.ts';
import type { Unexplained } from './analyze.ts';

/** The names by which a line may match one fact, the fullest first. */
type Spellings = readonly string[];

function methodSpellings(method: string): Spellings {
  return [method, method.replace(/\(.*/, '')];
}

function diagnosticSpellings({ id, message }: Diagnostic): Spellings {
  return [`${id} ${message}`, id];
}

const FACTS = {
  class: (image) => image.classes.map(({ name }) => [name]),
  instantiated: (image) => image.classes.filter((type) => type.instantiated).map(({ name }) => [name]),
  'initialized-at': (image) => image.classes.map(({ name, initialization }) => [`${initialization} ${name}`]),
  method: (image) => image.methods.map((method) => methodSpellings(methodNameOf(image, method))),
  resource: (image) =>
    image.resources
      .filter(({ kind }) => kind !== 'absent')
      .map(({ name, module }) => (module === undefined ? [name] : [`${module}:${name}`, name])),
  module: (image) => image.layers.closure.map(({ name }) => [name]),
  layer: (image) => LAYER_POLICIES.flatMap((policy) => image.layers[policy].map(({ name }) => [`${policy} ${name}`])),
  used: (image) => image.modules.filter(({ uses }) => uses.length > 0).map(({ descriptor }) => [descriptor.name]),
  registration: (image) =>
    image.registrations.map(({ access, type, member }) =>
      member === undefined ? [`${access} ${type}`] : methodSpellings(`${access} ${type}#${member}`),
    ),
  finding: (image) => image.findings.map(({ id, subject }) => [`${id} ${subject}`, id]),
  gap: (image) => image.gaps.map(diagnosticSpellings),
  warning: (image) => image.warnings.map(diagnosticSpellings),
} satisfies Record<string, (image: Unexplained) => Spellings[]>;

export type Kind = keyof typeof FACTS;

export interface Expectation {
  readonly line: string;
  readonly present: boolean;
  readonly kind: Kind;
  readonly name: string;
}

export function parseExpectations(text: string): Expectation[] {
  const lines = text.split('\n').map((line) => line.replace(/(^|\s)#.*/, '').trim());
  const expectations = lines.filter(Boolean).map((line) => {
    const [, sign, kind, name] = /^([+-]) +(\S+) +(.+)$/.exec(line) ?? [];
    if (!Object.hasOwn(FACTS, kind)) {
      throw new Error(
        `"${line}" is not "+ KIND NAME" or "- KIND NAME". The kinds are ${Object.keys(FACTS).join(', ')}.`,
      );
    }
    return { line, present: sign === '+', kind: kind as Kind, name };
  });
  if (expectations.length === 0) throw new Error('The scenario expects nothing.');
  return expectations;
}

export function unmetExpectations(image: Unexplained, expectations: readonly Expectation[]): string[] {
  const kinds = new Set(expectations.map(({ kind }) => kind));
  const facts = new Map([...kinds].map((kind) => [kind, FACTS[kind](image)]));
  return expectations.flatMap(({ line, present, kind, name }) => {
    const found =
      facts.get(kind)?.filter((spellings) => spellings.some((spelling) => matchesWildcard(name, spelling))) ?? [];
    if (present) return found.length > 0 ? [] : [`${line}: not in the image`];
    const examples = found.slice(0, 5).map(([fullest]) => fullest);
    return found.length === 0 ? [] : [`${line}: the image has ${examples.join(', ')}`];
  });
}
