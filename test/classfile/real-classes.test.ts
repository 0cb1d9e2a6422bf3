import { execFileSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Container } from '../../analyzer/input/archive/container.ts';
import { jimagePathOf } from '../../analyzer/input/archive/find-jdk.ts';
import { ClassFormatError, u2 } from '../../analyzer/input/classfile/byte-reader.ts';
import { ClassFile, type Member } from '../../analyzer/input/classfile/class-file.ts';
import { parseModuleInfo } from '../../analyzer/input/classfile/module-info.ts';
import { Opcode } from '../../analyzer/jvm/bytecode/opcodes.ts';
import { BUILDER_JDK, OLDER_JDK } from '../../corpus/jdks.ts';
import { damaged, faultsOf, testArchives } from '../archive/support.ts';
import { open } from '../modules/support.ts';
import { buildCorpusCase, buildInline, jdkHome, TESTED_CASES } from '../support/cases.ts';
import { fuzz } from '../support/fuzz.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { instructionsOf, readInFull } from './read-in-full.ts';

const modulesOf = (version: number) => testArchives().openJimage(jimagePathOf(jdkHome(version)));
const classesIn = (container: Container) => container.names().filter((name) => name.endsWith('.class'));
const bytesOf = (container: Container | undefined, name: string) => container?.read(name) ?? Buffer.alloc(0);

/** Reads every class, and returns how many there are. */
function expectAllSound(containers: Iterable<Container>) {
  const unsound: string[] = [];
  let count = 0;
  for (const container of containers) {
    for (const name of classesIn(container)) {
      const { file, jumpsAreSound } = readInFull(bytesOf(container, name));
      if (!jumpsAreSound || !name.endsWith(`${file.name.replaceAll('.', '/')}.class`)) unsound.push(name);
      count++;
    }
  }
  expect(unsound).toEqual([]);
  return count;
}

test.for([OLDER_JDK, BUILDER_JDK])('every class of JDK %i is read', (version) => {
  expect(expectAllSound(modulesOf(version).values())).toBeGreaterThan(20_000);
});

// On a new machine it builds the whole corpus: from the end, as another worker may be at it from the start.
test('every class of the corpus is read', { timeout: 1_800_000 }, async () => {
  const containers: Container[] = [];
  for (const name of TESTED_CASES.toReversed()) {
    const { folder, args } = await buildCorpusCase(name);
    const { sources } = (await open(folder, args)).program;
    containers.push(
      ...sources.filter(({ kind }) => kind !== 'jdk').map(({ container }) => container.unversioned ?? container),
    );
  }
  expect(expectAllSound(containers)).toBeGreaterThan(10_000);
});

/** A member as `javap -s -c` shows it: its descriptor, each instruction with its targets or member, and its handlers. */
function disassemble({ pool }: ClassFile, { descriptor, code }: Member): string[] {
  if (!code) return [descriptor];
  const instructions = instructionsOf(code).map(({ bci, opcode, targets }) => {
    const mnemonic = opcode === Opcode.wide ? `${Opcode[code.bytes[bci + 1]]}_w` : Opcode[opcode];
    if (opcode < Opcode.getstatic || opcode > Opcode.invokeinterface) return [bci, mnemonic, ...targets].join(' ');
    const member = pool.member(u2(code.bytes, bci + 1));
    return `${bci} ${mnemonic} ${member.name}:${member.descriptor}`;
  });
  return [
    descriptor,
    ...instructions,
    ...code.handlers.map(({ start, end, target }) => `catch ${start} ${end} ${target}`),
  ];
}

function normalizeJavap(output: string): string[] {
  const text = output.replaceAll('\r', '').replace(/switch +\{.*\n([^}]*)\}/g, (_, table: string) => {
    const targets = [...table.matchAll(/: (\d+)$/gm)].map(([, target]) => target);
    return `switch ${targets.join(' ')}`;
  });
  return text.split('\n').flatMap((line) => {
    const handler = /^ +(\d+ +\d+ +\d+) +(?:any|Class)/.exec(line);
    if (handler) return `catch ${handler[1].replace(/ +/g, ' ')}`;
    const [, bci, mnemonic, operands] = /^ +(\d+): (\w+) *(.*)/s.exec(line) ?? [];
    if (!mnemonic) return /^ +descriptor: (.*)/.exec(line)?.[1] ?? [];
    if (/^(if|goto|jsr)|switch$/.test(mnemonic)) return `${bci} ${mnemonic} ${operands}`;
    const member = /^[^/]*\/\/ (?:Field|Method|InterfaceMethod) (?:[^:]*\.)?(.*)/.exec(operands)?.[1];
    return member ? `${bci} ${mnemonic} ${member.replaceAll('"', '')}` : `${bci} ${mnemonic}`;
  });
}

function expectSameAsJavap(classes: readonly Buffer[], version: number) {
  const names = classes.map((_, index) => `${index}.class`);
  const cwd = temporaryFolder(Object.fromEntries(names.map((name, index) => [name, classes[index]])));
  const javap = path.join(jdkHome(version), 'bin', 'javap');
  const output = execFileSync(javap, ['-p', '-s', '-c', ...names], { cwd, encoding: 'utf8', maxBuffer: 1 << 28 });
  const files = classes.map((bytes) => new ClassFile(bytes));
  const ours = files.flatMap((file) =>
    [...file.fields, ...file.methods].flatMap((member) => disassemble(file, member)),
  );
  expect(ours).toEqual(normalizeJavap(output));
  return ours;
}

test.for([OLDER_JDK, BUILDER_JDK])('a sample of the classes of JDK %i reads as in javap', (version) => {
  const all = [...modulesOf(version).values()].flatMap((module) => classesIn(module).map((name) => ({ module, name })));
  const sample = all.filter((_, index) => index % 150 === 0).map(({ module, name }) => bytesOf(module, name));
  expect(expectSameAsJavap(sample, version).length).toBeGreaterThan(10_000);
});

test('classes of Java 1.1, with subroutines, read as in javap', async () => {
  const { folder } = await buildInline('maven: junit:junit:3.8.1\nargs: -cp lib/* junit.textui.TestRunner');
  const jar = testArchives().open({ path: path.join(folder, 'lib', 'junit-3.8.1.jar') });
  const classes = classesIn(jar).map((name) => bytesOf(jar, name));
  expect(new ClassFile(classes[0]).release).toBe(1);
  // The newer javap does not print where a `jsr` leads.
  expect(expectSameAsJavap(classes, OLDER_JDK)).toContainEqual(expect.stringMatching(/^\d+ jsr \d+$/));
});

test('a damaged class gives a result or a ClassFormatError', () => {
  const base = modulesOf(BUILDER_JDK).get('java.base');
  const names = [
    'java/lang/Deprecated',
    'java/util/function/Function',
    'java/time/Month',
    'jdk/internal/misc/ThreadTracker$ThreadRef',
  ];
  const classes = names.map((name) => damaged(bytesOf(base, `${name}.class`)));
  const property = fc.property(fc.oneof(...classes), (bytes) => {
    try {
      readInFull(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(ClassFormatError);
    }
  });
  fc.assert(property, fuzz(2000));
});

test('a damaged module-info.class gives a result or an error that names it', () => {
  const original = bytesOf(modulesOf(BUILDER_JDK).get('java.logging'), 'module-info.class');
  const property = fc.property(damaged(original), (bytes) => {
    for (const { place } of faultsOf(() => parseModuleInfo(bytes, { file: '/a.jar' })))
      expect(place?.file).toBe('/a.jar');
  });
  fc.assert(property, fuzz(1000));
});
