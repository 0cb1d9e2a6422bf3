import { type AnalyzeOptions, solve } from '../analyzer/analyze.ts';
import { createArchives } from '../analyzer/input/archive/archives.ts';
import { irOf } from '../analyzer/ir/ir-of.ts';
import { printIr } from '../analyzer/ir/printer.ts';
import type { BuiltCase } from './build-case.ts';
import { jdkHome } from './jdks.ts';

export interface Dump {
  readonly ir: string;
  readonly operations: string;
}

/** Analyses a case, and prints what became of the method `a.B#m` on its way to the solver. */
export async function dumpMethod({ args, folder }: BuiltCase, name: string, options?: AnalyzeOptions): Promise<Dump> {
  const archives = createArchives();
  try {
    const { fixedPoint } = await solve(args, archives, { cwd: folder, env: {}, jdk: jdkHome(), ...options });
    const method = fixedPoint.hierarchy.findMethod(name);
    const ir = method && irOf(method);
    if (!method || !ir) throw new Error(`The case has no method ${name} with code.`);
    return { ir: printIr(ir), operations: fixedPoint.printOperations(method) };
  } finally {
    archives.close();
  }
}
