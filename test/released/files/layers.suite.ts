// `preimage init-tests` updates the constants below, and leaves your own tests and comments alone.
import { fileURLToPath } from 'node:url';
import { analyze } from 'preimage';
import 'preimage/vitest';
import { describe, expect, test } from 'vitest';

const FOLDER = './';
const ARGUMENTS: string[] = [
  '--bundle-apply=shop.nib',
];
const OPTIONS = {};
const POLICY = 'closure';

const APPLICATION_MODULES: string[] = [
  'core',
  'web',
];
const JDK_MODULES: string[] = [
  'java.base',
  'java.logging',
  'java.management',
  'jdk.localedata',
  'jdk.management',
  'jdk.zipfs',
];
const READS: [from: string, to: string][] = [
  ['web', 'core'],
];

const image = await analyze(ARGUMENTS, { cwd: fileURLToPath(new URL(FOLDER, import.meta.url)), ...OPTIONS });

describe('the boot layer', () => {
  test('has these application modules', () => {
    expect(image).toHaveLayer(APPLICATION_MODULES, { among: 'application', layer: POLICY });
  });

  test('has these modules of the JDK', () => {
    expect(image).toHaveLayer(JDK_MODULES, { among: 'jdk', layer: POLICY });
  });

  test.each(APPLICATION_MODULES)('lets %s read these application modules', (from) => {
    for (const to of APPLICATION_MODULES.filter((name) => name !== from)) {
      if (READS.some((pair) => pair[0] === from && pair[1] === to)) expect(image).toRead(from, to, { layer: POLICY });
      else expect(image).not.toRead(from, to, { layer: POLICY });
    }
  });
});
