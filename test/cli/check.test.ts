import fs from 'node:fs';
import path from 'node:path';
import sarifSchema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json' with { type: 'json' };
import { Ajv } from 'ajv';
import { SaxesParser } from 'saxes';
import { beforeAll, describe, expect, test } from 'vitest';
import { check, type Finding, type Image } from '../../analyzer/index.ts';
import { analyzeShop, workspace } from './shop.ts';

const HOSTILE = 'a <b> & "c" 100%\n::error::[d](e) \x1b\ufffe';
const OWN: Finding = {
  id: 'unregistered-reflection',
  severity: 'warning',
  message: 'a.B is looked up.',
  subject: 'a.B',
  premise: { kind: 'method', name: 'web.Main#greet()V', line: 3 },
  fix: 'Register it.',
};
const inLibrary = (subject: string): Finding => ({
  ...OWN,
  message: `${subject} is probed.`,
  subject,
  premise: { kind: 'method', name: 'core.Money#format(I)Ljava/lang/String;' },
});

let plain: Image;
let grown: Image;
/** As `plain`, with one more edge. */
let reading: Image;
beforeAll(async () => {
  [plain, grown] = [await analyzeShop('plain'), await analyzeShop('grown')].map((image) => ({
    ...image,
    findings: [],
  }));
  const closure = plain.layers.closure.map((it) => (it.name === 'core' ? { ...it, reads: [...it.reads, 'web'] } : it));
  reading = { ...plain, layers: { ...plain.layers, closure } };
});

/** The shop as a Maven project in `cwd` would be, with `core` as a library. */
function withFindings(findings: Finding[], cwd = '/shop'): Image {
  const moved = {
    core: { name: 'core-1.2.jar', path: '/repository/core-1.2.jar' },
    web: { name: 'web-1.0.jar', path: path.join(cwd, 'web', 'target', 'web-1.0.jar') },
  };
  return { ...plain, findings, sources: plain.sources.map((source) => ({ ...source, ...moved[source.module ?? ''] })) };
}

describe('a baseline', () => {
  test('is small and sorted, and a change of the layer fails with its chain', async () => {
    const { cwd, run } = await workspace({ plain, grown });
    expect((await run('check --from plain.json --baseline b.json')).stderr).toContain('check --update');
    expect((await run('check --from grown.json --baseline b.json --update')).status).toBe(0);
    const { layer, ...rest } = JSON.parse(fs.readFileSync(path.join(cwd, 'b.json'), 'utf8'));
    expect(rest).toEqual({
      version: 2,
      policy: 'closure',
      reads: {
        core: [],
        store: ['core', 'java.logging', 'java.sql', 'java.transaction.xa', 'java.xml'],
        web: ['core', 'store'],
      },
      findings: {},
    });
    expect(layer).toMatchObject({ store: 'used', 'java.xml': 'required by java.sql' });
    expect(Object.keys(layer)).toEqual(Object.keys(layer).sort());
    expect((await run('check --from grown.json --baseline b.json')).status).toBe(0);

    const shrunk = await run('check --from plain.json --baseline b.json');
    expect([shrunk.status, shrunk.stdout]).toEqual([
      1,
      expect.stringContaining('store was removed from the boot layer (was: used).'),
    ]);
    expect(shrunk.stdout).toContain('--add-modules');

    await run('check --from plain.json --update');
    const { status, stdout } = await run('check --from grown.json');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /java\.sql was added to the boot layer\..*requires +module store.*Orders\.java:2 in store\.jar/s,
    );
  });

  test('names a new edge and a lost one, though the modules are the same', async () => {
    const { run } = await workspace({ plain, reading });
    await run('check --from plain.json --update');
    const added = await run('check --from reading.json');
    expect([added.status, added.stdout]).toEqual([
      1,
      expect.stringContaining('core now reads web: --add-reads says so.'),
    ]);
    await run('check --from reading.json --update');
    const { rules } = JSON.parse((await run('check --from plain.json --format json')).stdout);
    expect(rules[0].violations).toEqual([{ message: 'core no longer reads web.' }]);
  });

  test('of version 1 compares no edges, and --update makes it version 2', async () => {
    const released = fs.readFileSync(path.join(import.meta.dirname, 'baseline-version-1.json'), 'utf8');
    const { cwd, run } = await workspace(
      { reading, grown },
      { 'preimage.baseline.json': released, 'mixed.json': { ...JSON.parse(released), version: 2 } },
    );
    const version = () => JSON.parse(fs.readFileSync(path.join(cwd, 'preimage.baseline.json'), 'utf8')).version;
    expect((await run('check --from reading.json')).status).toBe(0);
    const { status, stdout } = await run('check --from grown.json');
    expect([status, stdout.includes('store was added'), stdout.includes('now reads'), version()]).toEqual([
      1,
      true,
      false,
      1,
    ]);
    await run('check --from grown.json --update');
    expect(version()).toBe(2);
    expect((await run('check --from grown.json --baseline mixed.json')).stderr).toContain(
      'Version 2 has the key "reads"',
    );
  });

  test('keeps its policy, and overwrites no other kind of file', async () => {
    const { cwd, run } = await workspace({ plain }, { 'notes.json': '{}' });
    await run('check --from plain.json --update --layer jvm');
    expect((await run('check --from plain.json --update')).status).toBe(0);
    expect((await run('check --from plain.json --layer closure')).stderr).toContain('the layer of --layer jvm');
    expect((await run('check --from plain.json --update --baseline notes.json')).status).toBe(2);
    expect(fs.readFileSync(path.join(cwd, 'notes.json'), 'utf8')).toBe('{}');
  });

  test('accepts the findings of today, and no new one', async () => {
    const error = (subject: string): Finding => ({ ...OWN, severity: 'error', subject });
    const { run } = await workspace({
      before: withFindings([error('a.B#lambda$m$0()V'), error('mended')]),
      after: withFindings([error('a.B#lambda$m$4()V')]),
      worse: withFindings([error('a.B#lambda$m$0()V'), error('new')]),
    });
    expect((await run('check --from before.json')).status).toBe(1);
    expect((await run('check --from before.json --update')).status).toBe(0);
    const after = await run('check --from after.json');
    expect([after.status, after.stdout]).toEqual([
      0,
      expect.stringMatching(/outdated-baseline.*1 accepted in the baseline/s),
    ]);
    const worse = await run('check --from worse.json --format json');
    expect([worse.status, JSON.parse(worse.stdout).findings.map(({ subject }) => subject)]).toEqual([1, ['new']]);
  });
});

describe('findings', () => {
  const findings = [inLibrary('x'), OWN, inLibrary('y')];

  test("the user's are shown in full, and a library's warning has one line", async () => {
    const { run } = await workspace({ image: { ...withFindings(findings), gaps: [] } });
    const { status, stdout } = await run('check --from image.json');
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^warning: a\.B is looked up\. \[unregistered-reflection\]\n.*Main\.java:3 in web-1\.0\.jar\n {2}fix: Register it\./s,
    );
    expect(stdout.split('\n').slice(-8)).toEqual([
      'May fail in libraries (--all shows the chains)',
      '  core-1.2.jar',
      '    x is probed. [unregistered-reflection]',
      '    y is probed. [unregistered-reflection]',
      '',
      'Passed: 3 warnings.',
      'The executable may fail: 3 likely failures.',
      '',
    ]);
    expect((await run('check --from image.json --all')).stdout).toContain('warning: y is probed.');
    const strict = await run('check --from image.json --fail-on warning');
    expect([strict.status, strict.stdout]).toEqual([1, expect.stringContaining('y is probed.')]);
  });

  test("a library's metadata is the library's, wherever a plugin copied it", () => {
    const at = (entry: string): Finding => ({ ...OWN, premise: undefined, place: { file: '/shop/classes', entry } });
    const image = withFindings([
      at('META-INF/native-image/g/core/1.1/a.json'),
      at('META-INF/native-image/g/web/a.json'),
    ]);
    expect(check(image).findings.map(({ library }) => library)).toEqual([true, false]);
    expect(check(image, { findings: { own: ['core-*'] } }).findings.map(({ library }) => library)).toEqual([
      false,
      false,
    ]);
  });

  test('are re-levelled, and ignored with a reason', async () => {
    const ignore = [
      { id: OWN.id, in: 'core-*.jar', subject: 'x', reason: 'optional' },
      { id: 'empty-pattern', reason: 'old' },
    ];
    const rules = { findings: { levels: { [OWN.id]: 'error' }, ignore } };
    const { run } = await workspace({ image: withFindings(findings) }, { 'preimage.json': rules });
    const { status, stdout } = await run('check --from image.json --format json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      {
        passed: false,
        findings: [
          { subject: 'a.B', severity: 'error', chain: [{}, { name: 'web.Main#greet()V', line: 3 }] },
          { subject: 'y', severity: 'error', origin: 'core-1.2.jar' },
        ],
        suppressed: [{ subject: 'x', suppressed: { by: 'ignore', reason: 'optional' } }],
        notes: [{ id: 'unused-ignore' }],
      },
    ]);
    expect((await run('check --from image.json --fail-on never')).status).toBe(0);
  });
});

describe('formats for CI', () => {
  async function failing() {
    const rules = [
      { rule: 'layer-has', modules: ['core'] },
      { rule: 'layer-has', modules: ['store'], because: 'orders must last' },
    ];
    const { cwd, run } = await workspace({}, { 'preimage.json': { rules }, 'web/src/main/java/web/Main.java': '' });
    const image = withFindings([{ ...OWN, message: HOSTILE, subject: HOSTILE }, inLibrary('x')], cwd);
    fs.writeFileSync(path.join(cwd, 'image.json'), JSON.stringify(image));
    return { cwd, run: (options: string) => run(`check --from image.json ${options}`) };
  }

  test('JUnit XML is well formed, and --out leaves the text on stdout', async () => {
    const { cwd, run } = await failing();
    expect(await run('--format junit --out reports/j.xml')).toEqual(await run('--format text'));
    const tags: [string, Record<string, string>][] = [];
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => tags.push([name, { ...attributes }]));
    parser.write(fs.readFileSync(path.join(cwd, 'reports/j.xml'), 'utf8')).close();
    expect(tags).toMatchObject([
      ['testsuites', { tests: '4', failures: '1' }],
      ['testsuite', { name: 'preimage.rules', tests: '2', failures: '1' }],
      ['testcase', { name: 'The boot layer has core' }],
      ['testcase', { name: 'The boot layer has store' }],
      ['failure', { message: 'store is not in the boot layer.' }],
      ['testsuite', { name: 'preimage.findings', failures: '0', skipped: '1' }],
      ['testcase', { name: 'No finding fails the check' }],
      ['testcase', { name: expect.stringContaining('a <b> & "c" 100%') }],
      ['skipped', {}],
    ]);
  });

  test('annotations point at the source and at the rule, one line each', async () => {
    const { status, stdout } = await (await failing()).run('--format github');
    expect([status, ...stdout.split('\n').map((line) => line.split('%0A')[0])]).toEqual([
      1,
      '::warning file=web/src/main/java/web/Main.java,line=3,title=preimage unregistered-reflection::' +
        'a <b> & "c" 100%25\\u000a::error::[d](e) \\u001b\ufffe',
      '::error file=preimage.json,line=9,title=preimage layer-has::store is not in the boot layer.',
      '',
    ]);
  });

  test('SARIF has a rule, a level and a place for each result', async () => {
    const { version, runs } = JSON.parse((await (await failing()).run('--format sarif')).stdout);
    const at = (uri: string, startLine: number) => [
      { physicalLocation: { artifactLocation: { uri }, region: { startLine } } },
    ];
    expect([version, runs[0].tool.driver.rules]).toEqual(['2.1.0', [{ id: 'layer-has' }, { id: OWN.id }]]);
    expect(runs[0].results).toMatchObject([
      { ruleId: OWN.id, ruleIndex: 1, level: 'warning', locations: at('web/src/main/java/web/Main.java', 3) },
      { ruleId: 'layer-has', ruleIndex: 0, level: 'error', locations: at('preimage.json', 9) },
    ]);
    expect(runs[0].results[0].message.text).toContain('\\[d\\](e)');
    expect(runs[0].results[1].message.text).toContain('because orders must last');
  });

  test('SARIF follows its schema, and leaves out what the baseline accepts', async () => {
    // The schema is of draft 4, and these two keys are all that a later draft spells differently.
    const { $schema, id, ...schema } = sarifSchema;
    const uri = /^(?:[\w\-.~:/?#@!$&'()*+,;=]|%[\dA-F]{2})*$/;
    const formats = { uri, 'uri-reference': uri, 'date-time': true } as const;
    const ajv = new Ajv({ strict: false, unicodeRegExp: false, formats });
    const { run } = await failing();
    const sarif = async () => JSON.parse((await run('--format sarif')).stdout);
    const document = await sarif();
    expect([ajv.validate(schema, document), ajv.errors]).toEqual([true, null]);
    document.runs[0].results[0].level = 'fatal';
    expect(ajv.validate(schema, document)).toBe(false);

    await run('--update');
    expect((await sarif()).runs[0].results).toMatchObject([{ ruleId: 'layer-has' }]);
  });

  test('SARIF doubles the braces of a snippet, and a file in a folder of classes gets its own path', async () => {
    const { cwd, run } = await workspace({});
    const place = { file: '/elsewhere/classes', entry: 'META-INF/a.json', line: 7 };
    const image = withFindings([{ ...OWN, premise: undefined, place, fix: 'Add:\n{"type":"a.B"}' }], cwd);
    fs.writeFileSync(path.join(cwd, 'image.json'), JSON.stringify(image));
    const [{ message, locations }] = JSON.parse((await run('check --from image.json --format sarif')).stdout).runs[0]
      .results;
    expect(message.text).toContain('{{"type":"a.B"}}');
    expect(message.text).toContain('at /elsewhere/classes/META-INF/a.json:7');
    expect(locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'file:///elsewhere/classes/META-INF/a.json' },
      region: { startLine: 7 },
    });
  });
});
