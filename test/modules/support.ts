import { synthesizeLayers } from '../../analyzer/input/modules/layers.ts';
import type { Usage } from '../../analyzer/input/modules/module-uses.ts';
import { openProgram } from '../../analyzer/input/modules/open-program.ts';
import type { Program } from '../../analyzer/input/modules/program.ts';
import { readRequest } from '../../analyzer/input/request/read-request.ts';
import { type Diagnostic, InputError } from '../../model/diagnostic.ts';
import { testArchives } from '../archive/support.ts';
import { jdkHome } from '../support/cases.ts';

/** `args` is split at spaces. */
export async function open(cwd: string, args: string | readonly string[], jdk?: number) {
  const archives = testArchives();
  const warnings: Diagnostic[] = [];
  const request = await readRequest(typeof args === 'string' ? args.split(' ') : args, { cwd, env: {}, archives });
  const program = openProgram(request, { archives, jdk: jdkHome(jdk), warn: (warning) => warnings.push(warning) });
  return { program, warnings };
}

/** None when the program opens. */
export async function faultsOfOpening(cwd: string, args: string): Promise<readonly Diagnostic[]> {
  try {
    await open(cwd, args);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
}

/** The layers of a program in which these classes are reachable. */
export function layersOf(program: Program, classNames: readonly string[] = [], more: Partial<Usage> = {}) {
  const classes = classNames.map((name) => ({ name, source: program.sourceOf(name)?.index ?? -1 }));
  return synthesizeLayers(program, { classes, reflected: [], resources: [], ...more });
}

export const isApplication = ({ name }: { name: string }) => !/^(java|jdk|org\.graalvm)\./.test(name);
