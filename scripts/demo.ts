/** Builds preimage, compiles three small modules, and asks the command line about them. */
import fs from 'node:fs';
import { build } from 'tsdown';
import { $, chalk } from 'zx';
import { buildCase } from '../corpus/build-case.ts';
import { caseFileOf } from '../corpus/cases.ts';
import { CLI } from '../corpus/command-line.ts';
import { OLDER_JDK } from '../corpus/jdks.ts';
import { ANY_JDK, provide } from './system-tools.ts';

const QUESTIONS = [['analyze'], ['why', 'module:core.app'], ['why', 'module:core.second']];

if ((await provide([ANY_JDK])).length > 0) process.exit(1);
await build({ logLevel: 'error' });

const text = fs.readFileSync(caseFileOf('layer-required'), 'utf8');
const { folder, args } = await buildCase('demo', `release: ${OLDER_JDK}\n${text}`);

console.log(`
The example has three modules. main.app requires core.app and never calls it; core.second is only on the path.
Their sources and JARs are in ${folder}`);
for (const question of QUESTIONS) {
  console.log(chalk.bold(`\n$ preimage ${[...question, ...args].join(' ')}`));
  await $({ cwd: folder, stdio: 'inherit' })`${process.execPath} ${CLI} ${question} ${args}`;
}
console.log(`\nFor your own program: node ${CLI} analyze -jar app.jar`);
