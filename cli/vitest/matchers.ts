/** The matchers, as rules and questions put to an Image. */
import type { MatcherState } from 'vitest';
import { chainOfCause } from '../../analyzer/derivations/chain.ts';
import { reads } from '../../analyzer/queries/rules/layer-rules.ts';
import { checkRule } from '../../analyzer/queries/rules.ts';
import { why } from '../../analyzer/queries/why.ts';
import type { Image } from '../../model/image.ts';
import type { Registration } from '../../model/registration.ts';
import type { Rule } from '../../model/rules.ts';
import { formatChain } from '../formats/chain.ts';
import { formatViolations } from '../formats/check/problems.ts';
import { renderLines } from '../formats/style.ts';
import { formatList, indent, paragraphs } from '../formats/text.ts';
import { formatExplanation } from '../formats/why.ts';
import type { ImageMatchers } from './types.ts';

/** Why the expectation fails, as it was written, `.not` included. Empty when it holds. */
type Objection = string[];
type Judge<Args extends unknown[]> = (image: Image, negated: boolean, ...args: Args) => Objection;
type Matcher<Args extends unknown[]> = (
  this: MatcherState,
  received: unknown,
  ...args: Args
) => { pass: boolean; message(): string };

const ACCESS = { reflection: 'reflection', jni: 'JNI', serialization: 'serialization', proxy: 'a proxy' } as const;

export const MATCHERS: { [Name in keyof ImageMatchers]: Matcher<Parameters<ImageMatchers[Name]>> } = {
  toHaveModule: matcher((image, negated, name, options) =>
    objectionTo(image, { rule: negated ? 'layer-lacks' : 'layer-has', modules: [name], ...options }),
  ),
  toHaveLayer: matcher((image, negated, modules, options) =>
    judgeRule(image, negated, { rule: 'layer-equals', modules, ...options }),
  ),
  toRead: matcher((image, negated, from, to, options = {}) => {
    if (negated) return objectionTo(image, { rule: 'does-not-read', from: [from], to: [to], ...options });
    if (reads({ image, policy: options.layer ?? 'closure' }, [from, to])) return [];
    const absent = objectionTo(image, { rule: 'layer-has', modules: [from, to], ...options });
    const unrequired = `No \`requires\` of ${from} leads to it.`;
    return paragraphs([`${from} does not read ${to}.`], absent.length > 0 ? absent : [unrequired]);
  }),
  toReachClass: subjectMatcher('class'),
  toReachMethod: subjectMatcher('method'),
  toIncludeResource: subjectMatcher('resource'),
  toRegisterReflection: matcher((image, negated, type, member) =>
    judgeRegistration(image, negated, 'reflection', type, member),
  ),
  toRegisterJni: matcher((image, negated, type, member) => judgeRegistration(image, negated, 'jni', type, member)),
  toRegisterSerialization: matcher((image, negated, type) => judgeRegistration(image, negated, 'serialization', type)),
  toRegisterProxy: matcher((image, negated, interfaces) =>
    judgeRegistration(image, negated, 'proxy', interfaces.join()),
  ),
  toKeepRule: matcher(judgeRule),
};

function matcher<Args extends unknown[]>(judge: Judge<Args>): Matcher<Args> {
  return function (received, ...args) {
    if (!(received instanceof Object && 'layers' in received)) {
      throw new TypeError('Expected an Image, from `await analyze(…)` or `await loadImage(…)`.');
    }
    const negated = Boolean(this.isNot);
    const objection = judge(received as Image, negated, ...args);
    return { pass: (objection.length === 0) !== negated, message: () => renderLines(objection).trimEnd() };
  };
}

function subjectMatcher(kind: string): Matcher<Parameters<ImageMatchers['toReachClass']>> {
  return matcher((image, negated, name, options) =>
    objectionTo(image, { rule: negated ? 'out' : 'in', subjects: [`${kind}:${name}`], ...options }),
  );
}

function objectionTo(image: Image, rule: Rule): Objection {
  const format = { cwd: image.build.workingDirectory };
  const { violations } = checkRule(image, rule, 'closure');
  return formatViolations(violations, format);
}

function judgeRule(image: Image, negated: boolean, rule: Rule): Objection {
  if (!negated) return objectionTo(image, rule);
  const { title, violations } = checkRule(image, rule, 'closure');
  return violations.length > 0 ? [] : [`${title}, which was not expected.`];
}

function judgeRegistration(
  image: Image,
  negated: boolean,
  access: Registration['access'],
  type: string,
  member?: string,
): Objection {
  const format = { cwd: image.build.workingDirectory };
  const name = member === undefined ? type : `${type}#${member}`;
  const others = image.registrations.filter((each) => each.access === access);
  const ofType = others.filter((each) => each.type === type);
  const found = ofType.find(
    (each) => member === undefined || each.member === member || each.member?.startsWith(`${member}(`),
  );
  if (found) {
    const chain = chainOfCause(image, found.cause, { kind: 'class', name: type, origin: 'application', source: '' });
    return negated ? [`${name} is registered for ${ACCESS[access]}:`, ...indent(formatChain(chain, format))] : [];
  }
  const classes = type.split(',').map((each) => why(image, { kind: 'class', name: each.replaceAll('[]', '') }));
  const misspelt = classes.find(
    ({ status, suggestions }) => status === 'unknown' && (suggestions.length > 0 || !type.endsWith(']')),
  );
  if (negated) return misspelt ? formatExplanation(misspelt, format) : [];
  const sorted = (list: string): string => list.split(',').sort().join();
  const near = [
    ...ofType.flatMap((each) => each.member ?? []),
    ...others.filter((each) => each.type !== type && sorted(each.type) === sorted(type)).map((each) => each.type),
  ];
  const outside = classes.find(({ status }) => status !== 'in');
  return paragraphs(
    [`${name} is not registered for ${ACCESS[access]}.`],
    near.length > 0 ? [`These are: ${formatList(near, 8)}.`] : [],
    outside ? formatExplanation(outside, format) : [],
  );
}
