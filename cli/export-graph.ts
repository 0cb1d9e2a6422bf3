import { join, resolve } from 'node:path';
import { callGraph } from '../analyzer/queries/graph/call-graph.ts';
import { callTree } from '../analyzer/queries/graph/call-tree.ts';
import { foldJdk, moduleGraph, withoutBaseEdges } from '../analyzer/queries/graph/module-graph.ts';
import { methodsOfSubject } from '../analyzer/queries/graph/subject-methods.ts';
import { writeAtomically } from '../analyzer/store/files.ts';
import type { Image } from '../model/image.ts';
import type { LayerOptions } from './build-command.ts';
import { formatCallTables } from './formats/graph/call-tables.ts';
import { formatCallTree } from './formats/graph/call-tree.ts';
import { formatDot, formatMermaid } from './formats/graph/diagrams.ts';
import { formatGexf, formatGraphml, formatGraphology } from './formats/graph/interchange.ts';
import type { Terminal } from './terminal.ts';

const FORMATS = {
  dot: formatDot,
  mermaid: formatMermaid,
  graphml: formatGraphml,
  gexf: formatGexf,
  json: formatGraphology,
};

export interface GraphOptions extends LayerOptions {
  readonly format: keyof typeof FORMATS | 'tree' | 'csv';
  readonly calls?: string;
  readonly callers: number;
  readonly callees: number;
  readonly foldJdk?: boolean;
  readonly out?: string;
}

const CHUNK_LENGTH = 1 << 16;

export async function exportGraph(image: Image, options: GraphOptions, terminal: Terminal): Promise<void> {
  const { format, calls, layer, out } = options;
  const subject = calls === undefined ? undefined : methodsOfSubject(image, calls);

  async function emit(lines: Iterable<string>, file: string | undefined): Promise<void> {
    if (file === undefined) {
      for (const chunk of chunksOf(lines)) terminal.write(chunk);
    } else {
      await writeAtomically(resolve(terminal.cwd, file), chunksOf(lines));
      terminal.log(`Wrote ${file}.`);
    }
  }

  if (format === 'csv') {
    const tables = formatCallTables(image, callTree(image, subject));
    for (const [name, lines] of Object.entries(tables)) await emit(lines, join(out ?? '.', name));
  } else if (format === 'tree') {
    await emit(formatCallTree(image, callTree(image, subject)), out);
  } else if (subject) {
    await emit(FORMATS[format](callGraph(image, subject, options)), out);
  } else {
    const modules = moduleGraph(image, layer);
    await emit(FORMATS[format](options.foldJdk ? foldJdk(withoutBaseEdges(modules)) : modules), out);
  }
}

/** A call tree may be longer than a string can be. */
function* chunksOf(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
