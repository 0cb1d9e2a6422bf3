import { hashName } from '../input/classfile/name-hash.ts';
import type { FieldDefinition } from './definition.ts';

/** The fields or the methods that a class declares. Each is made, and so gets its id, when it is first asked for. */
export class MemberTable<D extends FieldDefinition, M extends { readonly name: string; readonly descriptor: string }> {
  private readonly hashes: number[];
  private readonly members: (M | undefined)[];

  constructor(
    private readonly definitions: readonly D[],
    private readonly make: (definition: D) => M,
  ) {
    this.hashes = definitions.map((definition) => definition.nameHash ?? hashName(definition.name));
    this.members = new Array(definitions.length);
  }

  all(): M[] {
    return this.hashes.map((_, index) => this.at(index));
  }

  find(name: string, descriptor: string | undefined, hash: number): M | undefined {
    const { hashes } = this;
    for (let index = 0; index < hashes.length; index++) {
      if (hashes[index] !== hash) continue;
      const member = this.at(index);
      if (member.name === name && (descriptor === undefined || member.descriptor === descriptor)) return member;
    }
    return undefined;
  }

  private at(index: number): M {
    this.members[index] ??= this.make(this.definitions[index]);
    return this.members[index];
  }
}
