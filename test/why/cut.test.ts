import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { saveImage } from '../../analyzer/store/saved-image.ts';
import { runCli } from '../cli/run-cli.ts';
import { analyzeCase } from '../support/analyze.ts';
import { type BuiltCase, buildCorpusCase, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { buildOwnCase } from './support.ts';

let shop: BuiltCase;
let folder: string;

// A what-if works from a saved Image too, which spares each test an analysis.
beforeAll(async () => {
  shop = await buildOwnCase('shop');
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'preimage-'));
  await saveImage(await analyzeCase(shop), path.join(folder, 'shop.json'));
  return () => fs.rmSync(folder, { recursive: true });
});

function runWhy(...words: string[]) {
  return runCli(['why', ...words, '--from', 'shop.json'], { cwd: folder });
}

async function ask(...words: string[]) {
  return JSON.parse((await runWhy(...words, '--format', 'json')).stdout);
}

test('three ways to a module are cut where they meet', async () => {
  const { status, stdout } = await runWhy('module:java.desktop', '--cut');
  expect(status).toBe(0);
  expect(stdout).toContain(`To drop module java.desktop, remove this:

  classes/
    the call of shop.Fonts#load()
      in shop.Printer#feed()  Receipt.java:17

Checked by analysing again: it is gone.`);
  expect(stdout).not.toContain('--near');
});

test('a cut takes as many calls as it needs, or an entry of the metadata', async () => {
  const { cut } = await ask('Receipt#print', '--cut');
  expect(cut.outcome).toBe('dropped');
  expect(cut.items.map(({ removal }: { removal: object }) => removal)).toEqual([
    { kind: 'call', caller: 'shop.Main#main([Ljava/lang/String;)V', callee: 'shop.Receipt#print()V' },
    { kind: 'call', caller: 'shop.Plugin#<init>()V', callee: 'shop.Receipt#print()V' },
  ]);
  const entry = await ask('Plugin', '--cut');
  expect(entry.cut).toMatchObject({ outcome: 'dropped', items: [{ removal: { kind: 'entry', place: { line: 3 } } }] });
});

test('a provider is cut at its line, and a resource at its pattern', async () => {
  expect((await ask('Seasonal', '--cut')).cut).toMatchObject({
    outcome: 'dropped',
    items: [{ removal: { kind: 'provider', name: 'store.Seasonal' }, source: 'store.jar' }],
  });
  expect((await ask('mail/welcome.txt', '--cut')).cut).toMatchObject({
    outcome: 'dropped',
    items: [{ removal: { kind: 'entry', place: { argument: '-H:IncludeResources=mail/.*' } } }],
  });
});

test('a module that is only required is cut at the clause', async () => {
  const { folder: cwd, args } = await buildCorpusCase('layer-edges');
  const { stdout } = await runCli(['why', 'java.prefs', '--cut', '--format=json', '--jdk', jdkHome(), ...args], {
    cwd,
  });
  const { cut } = JSON.parse(stdout);
  expect(cut).toMatchObject({
    outcome: 'dropped',
    items: [{ removal: { kind: 'requires', module: 'leaf', name: 'java.prefs' } }],
  });
  expect(cut.loss.modules).toEqual(['java.prefs']);
});

test('nothing cuts what every image holds', async () => {
  expect((await ask('java.lang.Thread', '--cut')).cut).toMatchObject({ outcome: 'impossible', items: [] });
});

test('a what-if shows the way that is left, and then that there is none', async () => {
  const calls = ['--without', 'call:Main#main->Receipt#print', '--without', 'Receipt#reprint'];
  const left = await ask('Printer#feed', ...calls);
  expect([left.status, left.reasons[0].chain[0].name]).toEqual(['in', 'shop.Plugin#<init>()V']);
  const gone = await ask('java.desktop', ...calls, '--without', 'metadata:reachability-metadata.json:3');
  expect(gone.status).toBe('out');
  expect(gone.without.loss.modules).toContain('java.desktop');
});

test('without a JAR, the copy that it shadowed takes over', async () => {
  const { summary } = await ask('store.Till', '--without', 'jar:store.jar');
  expect(summary).toContain('store-old.jar');
});

test('a what-if from a saved Image takes the project again', async () => {
  const absolute = (entries: string) => entries.split(':').map((entry) => path.resolve(shop.folder, entry));
  const args = shop.args.map((arg, i, all) => (['-cp', '-p'].includes(all[i - 1]) ? absolute(arg).join(':') : arg));
  const cwd = temporaryFolder({ 'pom.xml': '<project/>', 'target/native-image.args': args.join('\n') });
  await runCli(['analyze', '--project', '.', '--jdk', jdkHome(), '--save', 'shop.json'], { cwd });
  const { stdout } = await runCli(['why', 'store.Till', '--without', 'jar:store.jar', '--from', 'shop.json'], { cwd });
  expect(stdout).toContain('store-old.jar');
});

test('a what-if about something that does not exist is refused', async () => {
  const { status, stdout, stderr } = await runWhy('Card', '--without', 'shop.Vuocher');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('Did you mean class:shop.Voucher?');
});

test('a what-if warns of each call that is not there', async () => {
  const calls = [
    'Till#settle->Card#pay',
    'Main#choose->Cash#<init>',
    'Main#main->Receipt#print',
    'Main#main->Fonts#load',
  ];
  const { status, stderr } = await runWhy('Card', ...calls.flatMap((call) => ['--without', `call:${call}`]));
  expect([status, stderr]).toEqual([
    0,
    'warning: The image has no call of shop.Fonts#load in shop.Main#main. [no-such-call]\n',
  ]);
});

test('a what-if that leaves no program does not blame the arguments', async () => {
  const { status, stderr } = await runWhy('Card', '--without', 'shop.Main');
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: The what-if cannot be analysed: .*Take out less/s),
  ]);
});
