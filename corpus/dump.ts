/**
 * Prints the IR of a method, its operations after the passes, and what the solver finds in its nodes.
 * usage: npm run dump -- CASE.txt a.B#m [--without PASS]…
 */
import { parseArgs } from 'node:util';
import { PASS_NAMES } from '../analyzer/graal/passes/passes.ts';
import { buildCaseFile } from './build-case.ts';
import { dumpMethod } from './dump-method.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { without: { type: 'string', multiple: true, default: [] } },
});
const [caseFile, method] = positionals;
const disabledPasses = PASS_NAMES.filter((name) => values.without.includes(name));
if (disabledPasses.length < values.without.length) throw new Error(`The passes are ${PASS_NAMES.join(', ')}.`);

const { ir, operations } = await dumpMethod(await buildCaseFile(caseFile), method, { disabledPasses });
console.log(`${ir}\n\n${operations || 'It has no operations: it is not reachable, or it is only inlined.'}`);
