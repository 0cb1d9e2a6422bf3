/** Compares a prediction with the builder's facts. docs/development.md gives the format and the method. */
import fs from 'node:fs';
import zlib from 'node:zlib';
import { type Graalvm, NEWEST_GRAALVM } from '../model/release.ts';
import { answerFileOf } from './cases.ts';

export interface Facts {
  /** The module of each class. */
  readonly types: ReadonlyMap<string, string>;
  readonly methods: ReadonlySet<string>;
  readonly inlined: ReadonlySet<string>;
  readonly resources: ReadonlySet<string>;
  readonly layer: ReadonlySet<string>;
}

export interface Row {
  /** How many facts the builder has. */
  readonly size: number;
  /** In percent. */
  readonly recall: number;
  readonly precision: number;
  readonly missed: readonly string[];
  readonly extra: readonly string[];
}

export const ROW_NAMES = [
  'app classes',
  'app methods',
  'jdk classes',
  'jdk methods',
  'used modules',
  'resources',
  'layer',
] as const;
export type RowName = (typeof ROW_NAMES)[number];
export type Score = Readonly<Record<RowName, Row>>;

const BUILDER = /^(com\.oracle\.(svm|graal)|jdk\.graal|jdk\.vm\.ci|org\.graalvm)\./;
const BUILDER_MODULE = /^(org\.graalvm\.|jdk\.graal\.|jdk\.internal\.vm\.(ci|compiler)$|jdk\.proxy\d+$)/;
const GENERATED =
  /\$\$Lambda|\$\$TypeSwitch|\$\$StringConcat|\$\$InjectedInvoker|\.LambdaForm\$[A-Z]+\/|\$Species_|\$Proxy|\$Holder$|\//;
const JDK_PACKAGE = /^(javax?|jdk|sun|com\.sun|org\.(w3c|xml|ietf|jcp))\./;

function ownerOf(name: string): string {
  return name.split('#')[0];
}

/** Leaves out the builder's own runtime and generated classes. */
export function parseFacts(text: string): Facts {
  const types = new Map<string, string>();
  const [methods, inlined, resources, layer] = Array.from({ length: 4 }, () => new Set<string>());
  for (const line of text.split('\n')) {
    const [kind, name, third, fourth] = line.split('\t');
    if ((kind === 'type' || kind === 'method') && (BUILDER.test(ownerOf(name)) || GENERATED.test(ownerOf(name))))
      continue;
    if (kind === 'type') types.set(name, third);
    if (kind === 'method') (third === 'inlined' ? inlined : methods).add(name);
    if (kind === 'resource' && fourth === 'file') resources.add(`${third}:${name}`);
    if (kind === 'layer' && !BUILDER_MODULE.test(name)) layer.add(name);
  }
  return { types, methods, inlined, resources, layer };
}

/** The file may be gzipped. */
export function readFacts(file: string): Facts {
  const bytes = fs.readFileSync(file);
  return parseFacts((file.endsWith('.gz') ? zlib.gunzipSync(bytes) : bytes).toString());
}

/**
 * One row for each kind of fact. What hello world already holds earns no credit, so the base image cannot carry a score.
 * A method that the builder only inlined counts neither way, as it inlines into dead branches too; nor does its class.
 */
export function score(truth: Facts, predicted: Facts, graalvm: Graalvm = NEWEST_GRAALVM): Score {
  const baseImage = readFacts(answerFileOf('hello', graalvm));
  const prediction = { ...predicted, methods: new Set([...predicted.methods, ...predicted.inlined]) };
  const neutral = new Set([...truth.inlined].flatMap((method) => [method, ownerOf(method)]));

  const inJdk = (name: string): boolean => {
    const type = ownerOf(name);
    const module = truth.types.get(type) ?? prediction.types.get(type) ?? 'java.base';
    return JDK_PACKAGE.test(type) && /^(java|jdk)\./.test(module);
  };
  const share = (wrong: readonly string[], all: ReadonlySet<string>): number =>
    all.size === 0 ? 100 : 100 - (100 * wrong.length) / all.size;
  const row = (select: (facts: Facts) => Iterable<string>): Row => {
    const expected = new Set(select(truth));
    const actual = new Set([...select(prediction)].filter((fact) => expected.has(fact) || !neutral.has(fact)));
    const missed = [...expected].filter((fact) => !actual.has(fact));
    const extra = [...actual].filter((fact) => !expected.has(fact));
    return { size: expected.size, recall: share(missed, expected), precision: share(extra, actual), missed, extra };
  };

  return {
    'app classes': row(({ types }) => [...types.keys()].filter((type) => !inJdk(type))),
    'app methods': row(({ methods }) => [...methods].filter((method) => !inJdk(method))),
    'jdk classes': row(({ types }) => [...types.keys()].filter((type) => inJdk(type) && !baseImage.types.has(type))),
    'jdk methods': row(({ methods }) =>
      [...methods].filter(
        (method) => inJdk(method) && !baseImage.methods.has(method) && !baseImage.inlined.has(method),
      ),
    ),
    'used modules': row(({ types }) => [...types.values()].filter((module) => module && module !== '-')),
    resources: row(({ resources }) => [...resources].filter((resource) => !baseImage.resources.has(resource))),
    layer: row(({ layer }) => layer),
  };
}
