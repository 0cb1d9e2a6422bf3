/**
 * A program of any size in which every method is reachable. Its workers come in families that share an interface, some
 * small and some large enough to saturate, and each worker starts the next: the call chain is as long as the program.
 */
import fs from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';
import { Access } from '../../analyzer/input/classfile/access.ts';
import { Tag } from '../../analyzer/input/classfile/constant-pool.ts';
import { Opcode } from '../../analyzer/jvm/bytecode/opcodes.ts';
import { ClassWriter } from './class-writer.ts';

export interface Shape {
  readonly workers: number;
  /** The length of one chain of subclasses. */
  readonly depth: number;
}

export const MAIN_CLASS = 'gen.Main';
const STEPS = 10;
/** A constructor, `start`, and the steps. */
export const METHODS_PER_WORKER = 2 + STEPS;
const FAMILY_SIZES = [3, 7, 30];
const STATIC = Access.Public | Access.Static;

export async function writeProgram(jar: string, shape: Shape): Promise<void> {
  const zip = new yazl.ZipFile();
  const written = pipeline(zip.outputStream, fs.createWriteStream(jar));
  for (const writer of classesOf(shape)) {
    const bytes = writer.toBytes();
    // Lazily, so that only one entry is being deflated at a time.
    zip.addReadStreamLazy(`${writer.name}.class`, (give) => give(null, Readable.from([bytes])));
  }
  zip.end();
  await written;
}

function* classesOf({ workers, depth }: Shape): Iterable<ClassWriter> {
  yield mainClass(depth);
  for (let level = 0; level < depth; level++) yield levelClass(level);
  for (let first = 0, family = 0; first < workers; family++) {
    const end = Math.min(workers, first + FAMILY_SIZES[family % FAMILY_SIZES.length]);
    const name = `${packageOf(first)}/Family${family}`;
    yield familyInterface(name);
    for (; first < end; first++) yield workerClass(first, name, first + 1 < workers);
  }
}

function mainClass(depth: number): ClassWriter {
  const main = new ClassWriter(MAIN_CLASS.replace('.', '/'));
  const deepest = `gen/Level${depth - 1}`;
  main.addMethod(STATIC, 'main', '([Ljava/lang/String;)V', [
    ...[Opcode.iconst_1, Opcode.anewarray, ...main.type(deepest), Opcode.pop],
    ...construct(main, deepest),
    ...[Opcode.invokevirtual, ...main.member(Tag.Method, deepest, 'inherited', '()V')],
    ...[Opcode.invokestatic, ...main.member(Tag.Method, workerName(0), 'start', '()V'), Opcode.return],
  ]);
  return main;
}

function levelClass(level: number): ClassWriter {
  const superName = level > 0 ? `gen/Level${level - 1}` : undefined;
  const writer = new ClassWriter(`gen/Level${level}`, superName);
  addConstructor(writer, superName);
  if (level === 0) writer.addMethod(Access.Public, 'inherited', '()V', [Opcode.return]);
  return writer;
}

function familyInterface(name: string): ClassWriter {
  const writer = new ClassWriter(name, undefined, [], Access.Public | Access.Interface | Access.Abstract);
  writer.addField(STATIC, 'latest', `L${name};`);
  for (let step = 0; step < STEPS; step++)
    writer.addMethod(Access.Public | Access.Abstract, `step${step}`, `(L${name};)V`);
  return writer;
}

function workerClass(index: number, family: string, hasNext: boolean): ClassWriter {
  const writer = new ClassWriter(workerName(index), undefined, [family]);
  const latest = writer.member(Tag.Field, family, 'latest', `L${family};`);
  const callStep = (step: number): number[] => [
    ...[Opcode.getstatic, ...latest, Opcode.dup],
    ...[Opcode.invokeinterface, ...writer.member(Tag.InterfaceMethod, family, `step${step}`, `(L${family};)V`), 2, 0],
  ];
  addConstructor(writer);
  writer.addMethod(STATIC, 'start', '()V', [
    ...[...construct(writer, writer.name), Opcode.putstatic, ...latest, ...callStep(0)],
    ...(hasNext ? [Opcode.invokestatic, ...writer.member(Tag.Method, workerName(index + 1), 'start', '()V')] : []),
    Opcode.return,
  ]);
  for (let step = 0; step < STEPS; step++) {
    const onward = callStep((step + 1) % STEPS);
    const code = [Opcode.aload_1, Opcode.instanceof, ...writer.type(writer.name), Opcode.ifeq, 0, 3 + onward.length];
    writer.addMethod(Access.Public, `step${step}`, `(L${family};)V`, [...code, ...onward, Opcode.return]);
  }
  return writer;
}

function addConstructor(writer: ClassWriter, superName = 'java/lang/Object'): void {
  const inherited = writer.member(Tag.Method, superName, '<init>', '()V');
  writer.addMethod(Access.Public, '<init>', '()V', [Opcode.aload_0, Opcode.invokespecial, ...inherited, Opcode.return]);
}

function construct(writer: ClassWriter, name: string): number[] {
  return [
    Opcode.new,
    ...writer.type(name),
    Opcode.dup,
    Opcode.invokespecial,
    ...writer.member(Tag.Method, name, '<init>', '()V'),
  ];
}

function workerName(index: number): string {
  return `${packageOf(index)}/Worker${index}`;
}

function packageOf(index: number): string {
  return `gen/p${index >> 7}`;
}
