/**
 * A field that is written through `Unsafe`, a `VarHandle` or a field updater has no `putfield`, so it would seem to stay
 * at its default. The call that names it often goes unseen: it ran at build time, or is in a helper. But it is called
 * in the initializer of the class that keeps the offset or the handle, with the field's name as a literal.
 */
import { Access } from '../../../input/classfile/access.ts';
import { u2 } from '../../../input/classfile/byte-reader.ts';
import type { Code } from '../../../input/classfile/code.ts';
import { Tag } from '../../../input/classfile/constant-pool.ts';
import { nextInstruction } from '../../../jvm/bytecode/instructions.ts';
import { Opcode } from '../../../jvm/bytecode/opcodes.ts';
import type { FieldDefinition } from '../../../jvm/definition.ts';
import type { JavaType } from '../../../jvm/types.ts';
import type { Fact, Listener } from '../../../pointsto/listener.ts';
import type { Build } from '../../build.ts';
import { findAll, readAttributes } from './mentions.ts';
import { impliedBy } from './provenance.ts';
import { accessFacts } from './reflection.ts';

const HANDLES = new Set([
  'Ljava/lang/invoke/VarHandle;',
  'Ljava/util/concurrent/atomic/AtomicIntegerFieldUpdater;',
  'Ljava/util/concurrent/atomic/AtomicLongFieldUpdater;',
  'Ljava/util/concurrent/atomic/AtomicReferenceFieldUpdater;',
]);

export function offsetFieldListener(build: Build): Listener {
  function factsOf(holder: JavaType): Fact[] {
    const code = holder.method('<clinit>')?.definition.code;
    if (!code) return [];
    const { strings, classes } = literalsOf(code);
    const provenance = impliedBy(holder, 'its initializer makes an offset or a handle for a field');
    return (strings.size === 0 ? [] : findAll(build.hierarchy, [...classes]))
      .flatMap((owner) => owner.fields.filter(({ name }) => strings.has(name)))
      .flatMap((field) => accessFacts(field, provenance));
  }
  return {
    typeReachable: (type) =>
      type.definition.fields.some(mayHoldOffset) ? readAttributes(build, type, () => factsOf(type)) : undefined,
  };
}

function mayHoldOffset(field: FieldDefinition): boolean {
  if (!(field.flags & Access.Static)) return false;
  return field.descriptor === 'J' ? !field.attributes?.find('ConstantValue') : HANDLES.has(field.descriptor);
}

function literalsOf({ bytes, context: { pool } }: Code): { strings: Set<string>; classes: Set<string> } {
  const strings = new Set<string>();
  const classes = new Set<string>();
  for (let bci = 0; bci < bytes.length; bci = nextInstruction(bytes, bci)) {
    if (bytes[bci] !== Opcode.ldc && bytes[bci] !== Opcode.ldc_w) continue;
    const index = bytes[bci] === Opcode.ldc ? bytes[bci + 1] : u2(bytes, bci + 1);
    if (pool.tagAt(index) === Tag.String) strings.add(pool.textOf(index, Tag.String));
    if (pool.tagAt(index) === Tag.Class) classes.add(pool.className(index));
  }
  return { strings, classes };
}
