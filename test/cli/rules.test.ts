import fs from 'node:fs';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { check, type Image, type Rule } from '../../analyzer/index.ts';
import { rulesJsonSchema } from '../../analyzer/store/rules-schema.ts';
import { matchesWildcard } from '../../model/wildcards.ts';
import { fuzz } from '../support/fuzz.ts';
import { analyzeShop, workspace } from './shop.ts';

let image: Image;
beforeAll(async () => {
  image = await analyzeShop('grown');
});

const nothing = (name: string, kind: string) =>
  `${name} matches no ${kind} on the class path, on the module path or in the JDK.`;
const RULES: [Rule, ...violations: unknown[]][] = [
  [{ rule: 'layer-has', modules: ['core', 'java.sq*l'] }],
  [{ rule: 'layer-has', modules: ['java.desktop'] }, 'java.desktop is not in the boot layer.'],
  [{ rule: 'layer-has', modules: ['java.xml'], layer: 'reachable' }, 'java.xml is not in the boot layer.'],
  [{ rule: 'layer-lacks', modules: ['java.desktop'] }],
  [
    { rule: 'layer-lacks', modules: ['java.xml', 'java.sql'] },
    'java.sql is in the boot layer.',
    'java.xml is in the boot layer. java.sql requires it.',
  ],
  [{ rule: 'layer-lacks', modules: ['stroe', 'none.*'] }, nothing('stroe', 'module'), nothing('none.*', 'module')],
  [{ rule: 'layer-lacks', modules: ['gone'], allowEmpty: true }],
  [{ rule: 'layer-equals', modules: ['core', 'store', 'web'], among: 'application' }],
  [{ rule: 'layer-equals', modules: ['core', 'web'], among: 'application' }, 'store is in the boot layer.'],
  [{ rule: 'layer-equals', modules: ['core', 'store', 'web', 'java.*', 'jdk.*'] }],
  [{ rule: 'does-not-read', from: ['core', 'web'], to: ['java.sql'] }],
  [
    { rule: 'does-not-read', from: ['web'], to: ['core'] },
    'web reads core: web requires store, and store requires transitive core.',
  ],
  [{ rule: 'does-not-read', from: ['web'], to: ['web'] }, 'No two modules are selected, so the rule checks nothing.'],
  [{ rule: 'does-not-reach', from: ['core', 'web'], to: ['java.sql'] }, 'web reaches java.sql.'],
  // core calls back into web, and store reads core without using it.
  [{ rule: 'does-not-reach', from: ['core'], to: ['web', 'store'] }],
  [{ rule: 'does-not-reach', from: ['store'], to: ['core'] }],
  [{ rule: 'ordered', tiers: [['web'], ['store'], ['core']] }],
  [
    { rule: 'ordered', tiers: [['store'], ['web', 'core']] },
    'web reads store: web requires store.',
    'web reaches store.',
  ],
  [
    {
      rule: 'in',
      subjects: ['class:store.*', 'package:core', 'method:core.Money#format', 'resource:web:web/index.html'],
    },
  ],
  [
    { rule: 'in', subjects: ['method:core.Money#re*', 'resource:web/*.html'] },
    'The method core.Money#refund is not in the image.',
    'The resource web/draft.html is not in the image.',
  ],
  [{ rule: 'out', subjects: ['package:javax.swing', 'method:core.Money#refund()V', 'resource:web/draft.html'] }],
  [{ rule: 'out', subjects: ['method:javax.swing.JFrame#pack'] }],
  [{ rule: 'out', subjects: ['class:st*.Clock'], because: 'time' }, 'The class store.Clock is in the image.'],
  [
    { rule: 'out', subjects: ['class:web.Mian', 'method:core.Money#refnud', 'resource:core:web/draft.html'] },
    nothing('web.Mian', 'class'),
    nothing('core.Money#refnud', 'method'),
    nothing('core:web/draft.html', 'resource'),
  ],
  [{ rule: 'budget', max: { classes: 2, methods: 2, resources: 0 }, of: ['store.jar'] }],
  [{ rule: 'budget', max: { resourceBytes: 10 }, of: ['web'] }, '12 bytes of resources are 2 over the budget of 10.'],
  [
    { rule: 'budget', max: { methods: 100, modules: 99 } },
    expect.stringMatching(/budget of 100\. Most are in java\.base/),
  ],
  [{ rule: 'budget', max: { classes: 1 }, of: ['none.jar'] }, nothing('none.jar', 'JAR or module')],
];

test.each(RULES)('%j', (rule, ...expected) => {
  const { passed, rules } = check(image, { rules: [rule], failOn: 'never' });
  expect(rules[0].violations.map(({ message }) => message)).toEqual(expected);
  expect(passed).toBe(expected.length === 0);
});

test('a rule about code fails where there is no code to look at', () => {
  const gap = { id: 'uncompiled-module', severity: 'warning', message: 'core is not compiled.' } as const;
  const rules: Rule[] = [
    { rule: 'does-not-reach', from: ['core'], to: ['web'] },
    { rule: 'does-not-read', from: ['core'], to: ['web'] },
  ];
  expect(check({ ...image, gaps: [gap] }, { rules }).rules.map(({ violations }) => violations.length)).toEqual([1, 0]);
});

test('a wildcard means what .* does', () => {
  const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  const agrees = fc.property(text('ab*'), text('ab'), (pattern, name) => {
    expect(matchesWildcard(pattern, name)).toBe(new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name));
  });
  fc.assert(agrees, fuzz(2000));
});

describe('preimage.json', () => {
  const schema = JSON.parse(fs.readFileSync(new URL('../../preimage.schema.json', import.meta.url), 'utf8'));
  const isValid = new Ajv().compile(schema);

  test('has a published schema that is up to date (npm run schema), and takes every rule', () => {
    expect(schema).toEqual(rulesJsonSchema());
    expect(isValid({ $schema: 'x', version: 1, rules: RULES.map(([rule]) => rule) })).toBe(true);
  });

  test.each([
    [
      { rules: [{ rule: 'layer-hs' }] },
      /Expected one of layer-has, .* but found "layer-hs".*\n {2}at preimage\.json:4:7/,
    ],
    [{ rules: [{ rule: 'layer-has', modules: [] }] }, /at least one name/],
    [{ rules: [{ rule: 'out', subjects: ['a.B'] }] }, /Expected class:C/],
    [
      { rules: [{ rule: 'budget', max: { method: 1 } }] },
      /"method" means nothing here.*Did you mean methods\?|at least one limit/s,
    ],
    [{ findings: { ignore: [{ id: 'x' }] } }, /Expected the key "reason"/],
    [{ failon: 'warning' }, /Did you mean failOn\?/],
    [{ version: 2 }, /reads version 1/],
  ])('refuses %j, as the schema does', async (document, message) => {
    const { run } = await workspace({}, { 'preimage.json': document });
    expect(await run('check --from absent.json')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(isValid(document)).toBe(false);
  });
});
