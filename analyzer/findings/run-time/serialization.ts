/** The classes that go through an object stream: those that flow into a write, and the one that a read is cast to. */

import { allOrNone } from '../../../model/collections.ts';
import type { Finding } from '../../../model/finding.ts';
import { compareText } from '../../../model/names.ts';
import { Access } from '../../input/classfile/access.ts';
import { u2, unlessMalformed } from '../../input/classfile/byte-reader.ts';
import { Opcode } from '../../jvm/bytecode/opcodes.ts';
import type { JavaType } from '../../jvm/types.ts';
import type { Inspection, Rule } from '../inspection.ts';
import { type Call, callsTo, callText, failure, lookupsAt, uncertainty } from '../lookups.ts';
import { Instance } from '../values/value.ts';

const ID = 'unregistered-serialization';
const WRITES = ['java.io.ObjectOutputStream#writeObject', 'java.io.ObjectOutputStream#writeUnshared'];
const READS = ['java.io.ObjectInputStream#readObject()', 'java.io.ObjectInputStream#readUnshared'];
/** What these do depends on the class that has them, which is checked where it is written. */
const HOOKS = ['writeObject', 'readObject', 'writeExternal', 'readExternal'];
const INVOKEVIRTUAL_LENGTH = 3;

export const unregisteredSerialization: Rule = (inspection) => {
  const findings = (targets: readonly string[], typesAt: typeof writtenAt): Finding[] =>
    callsTo(inspection, targets)
      .filter(({ method }) => !(HOOKS.includes(method.name) && isSerializable(method.owner)))
      .flatMap((call) => {
        const types = typesAt(inspection, call);
        if (!types) return uncertainty(inspection, call, ID, 'the classes are only known at run time');
        return streamedWith(inspection, types).flatMap((type) => findingFor(inspection, call, type));
      });
  return [...findings(WRITES, writtenAt), ...findings(READS, readAt)];
};

function writtenAt(inspection: Inspection, call: Call): readonly JavaType[] | undefined {
  // In an inlined method, each copy of the call has its own types.
  const copies = inspection.fixedPoint.calls
    .callsOf(call.target)
    .filter(({ method, bci }) => method === call.method && bci === call.bci);
  const flowing = allOrNone(copies.map((copy) => copy.typesOf(1)));
  if (flowing) return flowing.flat();
  const values = lookupsAt(inspection, call, [1]).map(({ values: [value] }) => value);
  const made = values.filter((value) => value instanceof Instance).map(({ type }) => type);
  return made.length > 0 ? made : undefined;
}

function readAt({ build }: Inspection, { method, bci }: Call): readonly JavaType[] | undefined {
  const next = bci + INVOKEVIRTUAL_LENGTH;
  const { code } = method.definition;
  if (code?.bytes[next] !== Opcode.checkcast) return undefined;
  const type = unlessMalformed(() => build.hierarchy.find(code.context.pool.className(u2(code.bytes, next + 1))));
  return type?.isConcrete ? [type] : undefined;
}

function isSerializable({ supertypes }: JavaType): boolean {
  return supertypes.some(({ name }) => name === 'java.io.Serializable');
}

/** The classes themselves, their superclasses, and the declared classes of their fields outside the JDK. */
function streamedWith({ build, ownership }: Inspection, types: readonly JavaType[]): JavaType[] {
  const streamed = new Set(types.map(({ element }) => element));
  for (const type of streamed) {
    if (!isSerializable(type) || ownership.ofType(type) === 'jdk') continue;
    const held = type.fields
      .filter(({ flags }) => !(flags & (Access.Static | Access.Transient)))
      .flatMap(({ descriptor }) => build.hierarchy.findByDescriptor(descriptor)?.element ?? [])
      .filter(({ isConcrete }) => isConcrete);
    for (const other of [...held, type.superclass ?? type]) if (ownership.ofType(other) !== 'jdk') streamed.add(other);
  }
  // A stream has a form of its own for strings.
  return [...streamed]
    .filter((type) => isSerializable(type) && !type.definition.generated && type.name !== 'java.lang.String')
    .sort((a, b) => compareText(a.name, b.name));
}

function findingFor(inspection: Inspection, call: Call, { name }: JavaType): Finding[] {
  if (inspection.builder.registries.isRegistered('serialization', name)) return [];
  const message = `${callText(call)} will fail for ${name}, which is not registered for serialization`;
  return [
    failure(inspection, call, {
      id: ID,
      subject: name,
      message,
      metadata: { reflection: [{ type: name, serializable: true }] },
    }),
  ];
}
