/**
 * A second read of a field gives the value that was last read or written, unless something may have changed it. So
 * what a test has shown of the first read holds for the second. Stands for the read elimination of `PartialEscapePhase`.
 */
import { Access } from '../../input/classfile/access.ts';
import { Op } from '../../ir/instructions.ts';
import type { JavaField } from '../../jvm/types.ts';
import { AbstractValue, type Edge } from '../../pointsto/translation/abstract-value.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';
import { mergeValues } from '../../pointsto/translation/phis.ts';
import { Residual } from '../../pointsto/translation/residual.ts';

/** What a field of an object is known to hold. Paths share the tails of these lists. */
interface Known {
  readonly field: JavaField;
  readonly object: AbstractValue | undefined;
  readonly value: AbstractValue;
  readonly next: Known | undefined;
  readonly length: number;
}

/** Keeps look-ups cheap in a long initializer. */
const MAX_KNOWN = 16;

export function readElimination(emitter: Emitter): Pass {
  const { refinements } = emitter;
  let known: Known | undefined;
  /** By block of the current method: what was known at its end. */
  const atExit: (Known | undefined)[] = [];
  let current = 0;

  function find(list: Known | undefined, field: JavaField, object: AbstractValue | undefined): Known | undefined {
    let entry = list;
    while (entry && !(entry.field === field && entry.object?.base === object?.base)) entry = entry.next;
    return entry;
  }

  function add(field: JavaField, object: AbstractValue | undefined, value: AbstractValue): void {
    const next = known && known.length < MAX_KNOWN ? known : undefined;
    known = { field, object, value, next, length: (next?.length ?? 0) + 1 };
  }

  /** Any other object may be the one that was stored into. */
  function forget(field: JavaField): void {
    const all = known;
    known = undefined;
    for (let entry = all; entry; entry = entry.next)
      if (entry.field !== field) add(entry.field, entry.object, entry.value);
  }

  function merge(edges: readonly Edge[]): void {
    const first = atExit[edges[0].from];
    known = first;
    if (edges.every(({ from }) => atExit[from] === first)) return;
    known = undefined;
    for (let entry = first; entry; entry = entry.next) {
      const { field, object, value } = entry;
      const values = edges.flatMap(({ from }) => find(atExit[from], field, object)?.value ?? []);
      if (values.length < edges.length) continue;
      add(field, object, values.every((other) => other === value) ? value : mergeValues(edges, onEdges(edges, values)));
    }
  }

  function onEdges(edges: readonly Edge[], values: readonly AbstractValue[]): AbstractValue[] {
    return edges.map((edge, i) => {
      refinements.switchTo(edge.refinements);
      return refinements.current(values[i]);
    });
  }

  function remember(field: JavaField, object: AbstractValue | undefined, value: AbstractValue): void {
    if (field.flags & Access.Volatile) known = undefined;
    else if (field.isStatic || object) add(field, object, value);
  }

  return {
    methodEntered() {
      known = undefined;
      current = 0;
    },
    blockEntered(ir, block, edges) {
      atExit[current] = known;
      current = block;
      if (ir.isLoopHeader(block) || ir.op(ir.firstInstruction(block)) === Op.Catch) known = undefined;
      else merge(edges);
    },
    emitted(residual) {
      if (mayWriteFields(residual)) known = undefined;
    },
    foldLoad(field, object) {
      const entry = find(known, field, object);
      // The builder decides on inlining before it eliminates reads, so this one still counts.
      if (entry) emitter.emit(Residual.FieldAccess);
      return entry && refinements.current(entry.value);
    },
    fieldLoaded: remember,
    fieldStored(field, object, value) {
      forget(field);
      // The plugins that fold a look-up by name have run before this phase, and saw no constant.
      const isName = typeof value.constant === 'string';
      remember(field, object, isName ? new AbstractValue(emitter.operandOf(value)).withoutNull() : value);
    },
  };
}

function mayWriteFields(residual: Residual): boolean {
  return (
    residual === Residual.Call ||
    residual === Residual.Opaque ||
    residual === Residual.Branch ||
    residual === Residual.Monitor ||
    residual === Residual.InitializationCheck
  );
}
