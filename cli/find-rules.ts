import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { RulesFile } from '../analyzer/store/rules-file.ts';

const RULES_FILE = 'preimage.json';

/** Those that `--rules` names, or else the project's, or else those of the working directory. */
export async function findRules(options: { rules?: string; project?: string }, cwd: string): Promise<RulesFile> {
  const usual = [resolve(cwd, options.project ?? '.', RULES_FILE), resolve(cwd, RULES_FILE)];
  const file = options.rules ?? usual.find(existsSync);
  if (file === undefined) return {};
  const { loadRules } = await import('../analyzer/store/rules-file.ts');
  return loadRules(resolve(cwd, file));
}
