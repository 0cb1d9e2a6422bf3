/** The call tree as text, in the shape of `-H:+PrintAnalysisCallTree`. */
import type { CallTree, CallTreeNode } from '../../../analyzer/queries/graph/call-tree.ts';
import type { CallSite } from '../../../analyzer/queries/graph/calls.ts';
import { parseSignature } from '../../../model/descriptors.ts';
import { type Image, methodNameOf } from '../../../model/image.ts';
import { parseMethod } from '../../../model/names.ts';
import { renderLine } from '../style.ts';

interface Branch {
  readonly text: string;
  readonly children?: () => Branch[];
}

/** As `ClassLoader.getName` has them. */
const LOADERS = { boot: 'null', platform: 'platform', application: 'app' } as const;

function javaSignature(method: string): string {
  const { owner, name, descriptor } = parseMethod(method);
  const { parameters, returns } = parseSignature(descriptor);
  return `${owner}.${name}(${parameters.join(', ')}):${returns}`;
}

export function* formatCallTree(image: Image, tree: CallTree): Generator<string> {
  const loaders = new Map(image.modules.map(({ source, loader }) => [source, LOADERS[loader]]));
  const listed = new Set<CallSite['callees']>();

  function describe({ method, id }: CallTreeNode, label: 'id' | 'id-ref'): string {
    const fact = image.methods[method];
    const loader = loaders.get(image.classes[fact.owner].source) ?? LOADERS.application;
    return `${loader}:${javaSignature(methodNameOf(image, fact))} ${label}=${id}`;
  }

  function calleeBranches(site: CallSite, verb: string, suffix = ''): Branch[] {
    return site.callees
      .flatMap((callee) => tree.get(callee) ?? [])
      .map((node) =>
        node.parent === site
          ? { text: `${verb} ${describe(node, 'id')}${suffix}`, children: () => node.sites.flatMap(siteBranches) }
          : { text: `${verb} ${describe(node, 'id-ref')}${suffix}` },
      );
  }

  function siteBranches(site: CallSite): Branch[] {
    const line = site.line > 0 ? ` @line=${site.line}` : '';
    if (site.kind === 'direct') return calleeBranches(site, 'directly calls', line);
    const text = `virtually calls ${javaSignature(site.target)}${line}`;
    // A saturated call has up to thousands of callees, and as many sites. To list them at each would take gigabytes.
    if (listed.has(site.callees) && !site.callees.some((callee) => tree.get(callee)?.parent === site))
      return [{ text }];
    if (site.kind === 'saturated') listed.add(site.callees);
    return [{ text, children: () => calleeBranches(site, 'is overridden by') }];
  }

  const roots = [...tree.values()].filter(({ parent }) => !parent);
  yield 'VM Entry Points';
  yield* drawBranches(
    roots.map((node) => ({
      text: `entry ${describe(node, 'id')}, parsing reason:  ${node.reason}`,
      children: () => node.sites.flatMap(siteBranches),
    })),
  );
}

/** Keeps its own stack, as a chain of calls may be deeper than that of the process. */
function* drawBranches(roots: readonly Branch[]): Generator<string> {
  const stack = [{ indent: '', pending: roots.toReversed() }];
  for (let level = stack.at(-1); level; level = stack.at(-1)) {
    const branch = level.pending.pop();
    if (!branch) {
      stack.pop();
      continue;
    }
    const last = level.pending.length === 0;
    yield `${level.indent}${last ? '└── ' : '├── '}${renderLine(branch.text)}`;
    if (branch.children)
      stack.push({ indent: level.indent + (last ? '    ' : '│   '), pending: branch.children().reverse() });
  }
}
