/** Parses a file of triggers. docs/profile.md gives the syntax. */

export interface Condition {
  readonly kind: 'reachable' | 'new' | 'subtype' | 'option';
  /** A class, a method with or without its descriptor, or `Option`, `Option=value` or `!Option`. */
  readonly subject: string;
}

const VERBS = ['reflect', 'jni', 'call', 'new', 'object', 'embed', 'resource', 'bundle'] as const;

export interface Action {
  readonly verb: (typeof VERBS)[number];
  readonly subject: string;
}

export interface Rule {
  /** Completes "because …". */
  readonly because: string;
  /** It holds when a condition of each clause does. */
  readonly clauses: readonly (readonly Condition[])[];
  readonly actions: readonly Action[];
}

interface Draft {
  because: string;
  readonly clauses: Condition[][];
  readonly actions: Action[];
}

export function parseRules(text: string, file: string): Rule[] {
  const rules: Draft[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    const [word, subject] = splitWord(line.trim());
    if (word === '' || word.startsWith('#')) continue;
    if (word === 'when') rules.push({ because: '', clauses: [], actions: [] });
    const rule = rules.at(-1);
    const verb = VERBS.find((known) => known === word);
    if (!rule || subject === '') throw new Error(`${file}:${index + 1}: expected "when CONDITION" or "VERB SUBJECT"`);
    if (word === 'when' || word === 'and') rule.clauses.push([conditionOf(subject)]);
    else if (word === 'or') rule.clauses.at(-1)?.push(conditionOf(subject));
    else if (word === 'because') rule.because = subject;
    else if (verb) rule.actions.push({ verb, subject });
    else throw new Error(`${file}:${index + 1}: unknown word "${word}"`);
  }
  return rules;
}

function conditionOf(text: string): Condition {
  const [kind, subject] = splitWord(text);
  return kind === 'new' || kind === 'subtype' || kind === 'option'
    ? { kind, subject }
    : { kind: 'reachable', subject: text };
}

function splitWord(text: string): [string, string] {
  const space = text.indexOf(' ');
  return space < 0 ? [text, ''] : [text.slice(0, space), text.slice(space + 1).trim()];
}
