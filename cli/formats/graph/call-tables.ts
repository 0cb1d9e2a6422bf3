/** The call tree as the three tables of `-H:PrintAnalysisCallTreeType=CSV`. */
import type { CallTree } from '../../../analyzer/queries/graph/call-tree.ts';
import { parseSignature } from '../../../model/descriptors.ts';
import { type Image, methodNameOf } from '../../../model/image.ts';
import { parseMethod, simpleNameOf } from '../../../model/names.ts';
import { renderLine } from '../style.ts';

/** A spreadsheet takes a cell that starts with `=`, `+`, `-` or `@` for a formula, unless an apostrophe comes first. */
function cell(text: string): string {
  const plain = renderLine(text).replace(/^[=+\-@]/, "'$&");
  return /[",]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
}

/** The lines of each file, by its name. */
export function formatCallTables(image: Image, tree: CallTree): Record<string, Iterable<string>> {
  const nodes = [...tree.values()];
  const invokes = nodes.flatMap(({ id, sites }) => sites.map((site) => ({ caller: id, site })));
  const ids = new Map(nodes.map(({ method, id }) => [methodNameOf(image, image.methods[method]), id]));
  // The target of a virtual call may be abstract, and then is no reachable method.
  for (const { site } of invokes) if (!ids.has(site.target)) ids.set(site.target, ids.size);

  function* methodRows(): Generator<string> {
    yield 'Id,Name,Type,Parameters,Return,Display,Flags,IsEntryPoint';
    for (const [method, id] of ids) {
      const { owner, name, descriptor } = parseMethod(method);
      const { parameters, returns } = parseSignature(descriptor);
      const texts = [name, owner, parameters.join(' ') || 'empty', returns, `${simpleNameOf(owner)}.${name}`, ''];
      yield [id, ...texts.map(cell), nodes[id]?.reason !== undefined].join(',');
    }
  }

  function* invokeRows(): Generator<string> {
    yield 'Id,MethodId,BytecodeIndexes,TargetId,IsDirect,Line';
    for (const [id, { caller, site }] of invokes.entries()) {
      yield [id, caller, '', ids.get(site.target), site.kind === 'direct', site.line || ''].join(',');
    }
  }

  function* targetRows(): Generator<string> {
    yield 'InvokeId,TargetId';
    for (const [id, { site }] of invokes.entries()) {
      for (const callee of site.callees) yield `${id},${tree.get(callee)?.id}`;
    }
  }

  return {
    'call_tree_methods.csv': methodRows(),
    'call_tree_invokes.csv': invokeRows(),
    'call_tree_targets.csv': targetRows(),
  };
}
