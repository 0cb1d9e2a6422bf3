/** The schemas of `preimage.json` and of a baseline. The published JSON schema is made from the first. */
import * as z from 'zod';
import { SEVERITIES } from '../../model/diagnostic.ts';
import { LAYER_POLICIES } from '../../model/module.ts';
import {
  BASELINE_VERSION,
  type Baseline,
  FAIL_LEVELS,
  RULES_VERSION,
  type Rule,
  type Rules,
} from '../../model/rules.ts';
import { closedObject } from '../input/request/syntax/validate.ts';

export interface RulesDocument extends Rules {
  readonly version?: typeof RULES_VERSION;
  readonly baseline?: string;
}

const oneOf = <const T extends string>(values: readonly T[]): z.ZodEnum<{ [K in T]: K }> =>
  z.enum(values, {
    error: ({ input }) => `Expected one of ${values.join(', ')}, but found ${JSON.stringify(input) ?? 'none'}.`,
  });
const text = z.string().min(1, 'Expected some text, but found none.');
const names = z.array(text).min(1, 'Expected at least one name.');
const modules = names.describe('Names of modules, in which * stands for any text.');
const policy = oneOf(LAYER_POLICIES).describe('The rule for the boot layer.');
const limit = z.int().nonnegative().optional();
const version = <V extends number>(number: V): z.ZodLiteral<V> =>
  z.literal(number, `This preimage reads version ${number} of the format only.`);

const common = {
  because: text.optional().describe('Why the rule exists. It is printed when the rule fails.'),
  allowEmpty: z.boolean().optional().describe('Lets a pattern name something that is not found.'),
};
const onLayer = { ...common, layer: policy.optional() };

const RULE = z.discriminatedUnion('rule', [
  closedObject({ rule: z.enum(['layer-has', 'layer-lacks']), modules, ...onLayer }).describe(
    'Each of these modules is in the boot layer, or none is.',
  ),
  closedObject({
    rule: z.literal('layer-equals'),
    modules: z.array(text),
    among: oneOf(['application', 'jdk']).optional(),
    ...onLayer,
  }).describe('The boot layer has these modules and no others.'),
  closedObject({ rule: z.enum(['does-not-read', 'does-not-reach']), from: modules, to: modules, ...onLayer }).describe(
    'No module of "from" reads one of "to", or has code that leads to one.',
  ),
  closedObject({
    rule: z.literal('ordered'),
    tiers: z.array(modules).min(2, 'Expected at least two tiers.'),
    ...onLayer,
  }).describe('Tiers of modules, the top one first. None reads or reaches a tier above it.'),
  closedObject({
    rule: z.enum(['in', 'out']),
    subjects: z
      .array(
        z
          .string()
          .regex(/^(class|package|method|resource):./, 'Expected class:C, package:P, method:C#m or resource:R.'),
      )
      .min(1, 'Expected at least one subject.'),
    ...common,
  }).describe('Each subject is in the image, or none is.'),
  closedObject({
    rule: z.literal('budget'),
    max: closedObject({
      modules: limit,
      classes: limit,
      methods: limit,
      bytecodeBytes: limit,
      resources: limit,
      resourceBytes: limit,
      fileBytes: limit,
    }).refine((max) => Object.keys(max).length > 0, 'Expected at least one limit.'),
    of: names.optional().describe('JARs or modules. By default, the whole image.'),
    ...onLayer,
  }).describe('Upper limits on the size of the image.'),
]);

/** Checked first, for a message that lists the kinds. */
const KIND = z.looseObject({
  rule: oneOf(
    RULE.options.flatMap(({ shape: { rule } }): string[] => ('options' in rule ? rule.options : [rule.value])),
  ),
}) as z.ZodType as z.ZodType<Rule, Rule>;

export const RULES_DOCUMENT: z.ZodType<RulesDocument, RulesDocument> = closedObject({
  $schema: z.string().optional(),
  version: version(RULES_VERSION).optional(),
  layer: policy.optional(),
  failOn: oneOf(FAIL_LEVELS).optional().describe('The least severity of a finding that fails the check.'),
  baseline: text.optional().describe('The baseline file, relative to this one.'),
  rules: z.array(KIND.pipe(RULE)).optional(),
  findings: closedObject({
    levels: z.record(z.string(), oneOf(SEVERITIES)).optional().describe('A new severity for each id.'),
    ignore: z
      .array(closedObject({ id: text, subject: text.optional(), in: text.optional(), reason: text }))
      .optional()
      .describe('Findings to ignore, by id, subject and JAR or module.'),
    own: z.array(text).optional().describe('JARs and modules that are your own code, though they look like libraries.'),
  }).optional(),
}).meta({ title: 'preimage.json', description: 'The rules of `preimage check`.' });

export const BASELINE: z.ZodType<Baseline, Baseline> = closedObject({
  version: z.literal(
    [1, BASELINE_VERSION],
    `This preimage reads versions 1 and ${BASELINE_VERSION} of the format only.`,
  ),
  policy,
  layer: z.record(z.string(), z.string()),
  reads: z.record(z.string(), z.array(z.string())).optional(),
  findings: z.record(z.string(), z.array(z.string())),
}).refine(({ version, reads }) => (version === 1) === (reads === undefined), {
  path: ['version'],
  error: `Version ${BASELINE_VERSION} has the key "reads", and version 1 does not.`,
});

export function rulesJsonSchema(): object {
  return z.toJSONSchema(RULES_DOCUMENT, { target: 'draft-7' });
}
