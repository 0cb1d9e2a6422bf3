/** Checks a JSON document against a zod schema, and words each issue as a diagnostic at its line and column. */
import * as z from 'zod';
import { type Diagnostic, InputError } from '../../../../model/diagnostic.ts';
import { didYouMean } from '../../../../model/suggest.ts';
import type { JsonDocument, JsonPath } from './json.ts';

type Issue = z.core.$ZodIssue;

/** An object whose other keys get a warning. Its issue's message lists the keys that it has, to suggest from. */
export function closedObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, { error: () => Object.keys(shape).join(' ') });
}

const withArticle = (kind: string): string => `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`;

function valueAt(root: unknown, path: JsonPath): unknown {
  return path.reduce((value, step) => (value instanceof Object ? Reflect.get(value, step) : undefined), root);
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'an array';
  return value instanceof Object ? 'an object' : JSON.stringify(value).slice(0, 60);
}

/** The kind of value that an alternative of a union wanted, when it got no further than that. */
function kindWanted(issues: readonly Issue[]): string | undefined {
  const [first] = issues;
  return first.code === 'invalid_type' && first.path.length === 0 ? withArticle(first.expected) : undefined;
}

function mismatch(document: JsonDocument, path: JsonPath, expected: string): Diagnostic {
  const found = valueAt(document.value, path);
  const last = path.at(-1);
  const subject = typeof last === 'string' ? ` for "${last}"` : '';
  const message =
    found === undefined
      ? `Expected the key "${String(last)}", with ${expected}.`
      : `Expected ${expected}${subject}, but found ${describe(found)}.`;
  return { id: 'invalid-metadata', severity: 'error', message, place: document.placeOf(path) };
}

function diagnose(document: JsonDocument, issue: Issue, base: JsonPath): Diagnostic[] {
  const path = [...base, ...issue.path];
  switch (issue.code) {
    case 'invalid_type':
      return [mismatch(document, path, withArticle(issue.expected))];
    case 'invalid_union': {
      const meant = issue.errors.filter((issues) => !kindWanted(issues)).sort((a, b) => a.length - b.length)[0];
      if (meant) return meant.flatMap((inner) => diagnose(document, inner, path));
      return [mismatch(document, path, [...new Set(issue.errors.map(kindWanted))].join(' or '))];
    }
    case 'unrecognized_keys':
      return issue.keys.map((key) => ({
        id: 'unknown-metadata-key',
        severity: 'warning',
        message: `The key "${key}" means nothing here.`,
        place: document.placeOf([...path, key]),
        fix: didYouMean(key, issue.message.split(' ')),
      }));
    default:
      return [{ id: 'invalid-metadata', severity: 'error', message: issue.message, place: document.placeOf(path) }];
  }
}

export interface Validated<T> {
  readonly value: T;
  /** One for each unknown key, which the builder ignores too. */
  readonly warnings: readonly Diagnostic[];
}

/** The schema must not transform: the value is the document's own, so that unknown keys do not void it. */
export function validate<T>(document: JsonDocument, schema: z.ZodType<T, T>): Validated<T> {
  const issues = schema.safeParse(document.value).error?.issues ?? [];
  const diagnostics = issues
    .flatMap((issue) => diagnose(document, issue, []))
    .sort(({ place: a }, { place: b }) => (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0));
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new InputError(...errors);
  const warnings = diagnostics.filter((a, i) => diagnostics.findIndex((b) => b.message === a.message) === i);
  return { value: document.value as T, warnings };
}
