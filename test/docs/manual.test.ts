/** The manual shows real output, and its links lead somewhere. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../cli/run.ts';
import { dumpMethod } from '../../corpus/dump-method.ts';
import { buildCaseFile, jdkHome } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { isShown, stepsOf, wordsOf } from './transcripts.ts';

const ROOT = path.join(import.meta.dirname, '../..');
const read = (file) => fs.readFileSync(path.resolve(ROOT, file), 'utf8');
const docs = fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }).filter((file) => file.endsWith('.md'));
const PAGES = ['README.md', ...docs.map((file) => `docs/${file}`)];

async function outputOf(args, cwd, cache) {
  let output = '';
  const terminal = { write: (text) => (output += text) };
  const env = { JAVA_HOME: jdkHome(), FORCE_COLOR: '0', PREIMAGE_CACHE: cache };
  await run(args, { cwd, env, stdout: terminal, stderr: terminal });
  return output;
}

test.for(PAGES.filter((page) => stepsOf(read(page)).length > 0))(
  'the commands of %s print what it shows',
  async (page) => {
    const [cwd, cache] = [temporaryFolder(), temporaryFolder()];
    let current: string | undefined;
    for (const { caseFile, command, output } of stepsOf(read(page))) {
      // A further case is laid over the one before, as a new build would be.
      if (caseFile !== current) {
        const { folder } = await buildCaseFile(path.join(ROOT, caseFile));
        fs.cpSync(folder, cwd, { recursive: true, preserveTimestamps: true });
        current = caseFile;
      }
      const [program, ...args] = wordsOf(command);
      expect(['preimage', 'cat'], command).toContain(program);
      const actual = program === 'cat' ? read(path.join(cwd, args[0])) : await outputOf(args, cwd, cache);
      if (!isShown(actual, output)) expect.soft(actual, command).toBe(output);
    }
  },
);

test('output that differs from a page is noticed', () => {
  const shown = 'Classes  1,900 (a.B)\n…\nat Main.java:4';
  expect(isShown('Classes 1,918 (a.B)\nmore\nat Main.java:4\n', shown)).toBe(true);
  expect(isShown('Classes 2,100 (a.B)\nmore\nat Main.java:4\n', shown)).toBe(false);
  expect(isShown('Classes 1,900 (a.B)\nmore\nat Main.java:5\n', shown)).toBe(false);
  expect(isShown('Classes 1,900 (axB)\nmore\nat Main.java:4\n', shown)).toBe(false);
  expect(isShown('Classes 1,900 (a.B)\nat Main.java:4\nmore\n', shown)).toBe(false);
});

test('the page on the architecture shows the IR and the operations of its example', async () => {
  const { ir, operations } = await dumpMethod(await buildCaseFile(`${ROOT}/docs/examples/till.txt`), 'Till#settle');
  const withoutRemarks = read('docs/architecture.md').replace(/ +\/\/ .*/g, '');
  expect(withoutRemarks).toContain(`\`\`\`\n${ir}\n\`\`\``);
  expect(withoutRemarks).toContain(`\`\`\`\n${operations}\n\`\`\``);
});

test.for(PAGES)('the links of %s lead to files and headings', (page) => {
  const anchorsOf = (file) =>
    Array.from(read(file).matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = Array.from(read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)).filter(([, target, anchor]) => {
    const file = path.join(ROOT, target ? path.join(path.dirname(page), target) : page);
    return !fs.existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
