import { expect, test } from 'vitest';
import { parseRules } from '../../analyzer/graal/profile/trigger-rules.ts';

test('`or` widens the clause before it, and `and` opens another', () => {
  const text = `
    # A comment.
    when a.B#m(I)V
      or new a.C
      and option !Feature
      because it is needed
      reflect a.D#<init>()V
      resource m:a/b c.txt

    when subtype a.Base
      call it#run`;
  expect(parseRules(text, 'x.triggers')).toEqual([
    {
      because: 'it is needed',
      clauses: [
        [
          { kind: 'reachable', subject: 'a.B#m(I)V' },
          { kind: 'new', subject: 'a.C' },
        ],
        [{ kind: 'option', subject: '!Feature' }],
      ],
      actions: [
        { verb: 'reflect', subject: 'a.D#<init>()V' },
        { verb: 'resource', subject: 'm:a/b c.txt' },
      ],
    },
    {
      because: '',
      clauses: [[{ kind: 'subtype', subject: 'a.Base' }]],
      actions: [{ verb: 'call', subject: 'it#run' }],
    },
  ]);
});

test.each([
  ['reflect a.B', 'x.triggers:1: expected "when CONDITION" or "VERB SUBJECT"'],
  ['when a.B\n  reflect', 'x.triggers:2: expected "when CONDITION" or "VERB SUBJECT"'],
  ['when a.B\n\n  invoke a.B#m', 'x.triggers:3: unknown word "invoke"'],
])('%j is refused with its line', (text, message) => {
  expect(() => parseRules(text, 'x.triggers')).toThrow(message);
});
