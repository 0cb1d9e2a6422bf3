/** Small programs after failures that users of Native Image have reported. */
import path from 'node:path';
import { expect, test } from 'vitest';
import type { Finding } from '../../model/finding.ts';
import { outlineCase } from '../support/analyze.ts';
import { buildCaseFile } from '../support/cases.ts';

async function warningsOf(name: string): Promise<Finding[]> {
  const { findings } = await outlineCase(await buildCaseFile(path.join(import.meta.dirname, 'reports', `${name}.txt`)));
  return findings.filter(({ severity }) => severity !== 'note');
}

const placed = ({ subject, place }: Finding) =>
  [subject, [place?.entry, place?.line].filter(Boolean).join(':')].join(' at ');

test.for([
  ['jackson-record', ['app.Catalog at app/Main.class:5', 'app.Tool at app/Main.class:5']],
  [
    'logback-xml',
    ['app.ShipAppender at logback.xml:3', 'net.logstash.logback.encoder.LogstashEncoder at logback.xml:2'],
  ],
  ['name-in-field', ['app.Driver at app/Main.class:6']],
  ['script-in-subfolder', ['sql/mem/tables.sql at app/Main.class:7']],
  ['serial-stand-in', ['java.time.Ser at app/Main.class:11']],
] as const)('%s has just these warnings: %s', async ([name, expected]) => {
  expect((await warningsOf(name)).map(placed)).toEqual(expected);
});

test.for([
  ['undertow', 'unmatched-substitution', 'org.wildfly.common.Substitutions$Target_GraalDirectives'],
  ['vertx-web', 'heap-object', 'ch.qos.logback.classic.Logger'],
  ['grpc-netty', 'heap-object', 'ch.qos.logback.classic.Logger'],
  ['webflux', 'heap-object', 'org.slf4j.simple.SimpleLogger'],
] as const)('%s gets the error with which the builder refuses it: %s, %s', async ([name, id, cause]) => {
  expect(await warningsOf(name)).toContainEqual(
    expect.objectContaining({ id, severity: 'error', message: expect.stringContaining(cause) }),
  );
});

test("a stylesheet is a warning for the JDK's processor, and a copy without one is not", async () => {
  expect((await warningsOf('stylesheet')).map(placed)).toEqual([
    expect.stringMatching(/#styled.* at app\/Main.class:6$/),
  ]);
});

test('a Hijrah date needs its resource, and java.home', async () => {
  expect(await warningsOf('hijrah')).toMatchObject([
    { id: 'needs-java-home' },
    { id: 'unregistered-resource', metadata: { resources: [{ module: 'java.base' }] } },
  ]);
});

const lambda = { declaringClass: 'app.Main', interfaces: ['app.Main$Step'] };

test.for([
  ['gson-unsafe', { reflection: [{ type: 'app.Ticket', unsafeAllocated: true }] }],
  ['log4j-xml', { resources: [{ glob: 'log4j2.xml' }] }],
  ['serial-lambda', { reflection: [{ type: { lambda }, serializable: true }] }],
] as const)('%s has a warning with the cure %j', async ([name, metadata]) => {
  const cures = (await warningsOf(name)).map((finding) => finding.metadata ?? {});
  const [[section, [entry]]] = Object.entries(metadata);
  expect(cures).toContainEqual({ [section]: [expect.objectContaining(entry)] });
});

test('a class that a prepared library picks by its settings is named', async () => {
  expect((await warningsOf('caffeine-generated')).map(({ message }) => message).join()).toMatch(/\bSISMSA\b/);
});

test('a glob where a regex belongs is said to be one', async () => {
  expect((await warningsOf('glob-as-regex')).find(({ id }) => id === 'empty-pattern')).toMatchObject({
    message: expect.stringContaining('glob'),
    fix: expect.stringContaining('mail/templates/.*'),
  });
});

test('each probe that fails in the executable has a warning, and none that works', async () => {
  expect((await warningsOf('probes')).map(({ subject }) => subject)).toEqual([
    'probes.Frozen property probe.value',
    'https',
    'EUC-KR',
    'Shift_JIS',
    'probes.Messages',
    'probes.PassedFace',
    'probes.ByConcatenation',
    'probes.ByParameter',
    'probes.Listed fields',
    'probes.Made#<init>()V',
    'probes.NamedHandle#call()Ljava/lang/String;',
    'probes.NamedMethod#secret()Ljava/lang/String;',
    'probes.Point record components',
    'probes/computed.txt',
    'probes/loader.txt',
    'probes.Saved',
  ]);
});
