import { expect, test } from 'vitest';
import { buildInline, jdkHome } from '../support/cases.ts';
import { runCli } from './run-cli.ts';

test('check fails on what native-image refuses, and says each thing once', async () => {
  const { folder: cwd, args } = await buildInline(`
    args: -cp out/classes -H:ConfigurationFileDirectories=config --no-falback Main
    -- config/reflect-config.json --
    \ufeff[]
    -- config/resource-config.json --
    {"resources": {"includes": [{"pattern": "mail/*"}]}}
    -- src/mail/de/welcome.txt --
    Willkommen
    -- src/Main.java --
    class Main { public static void main(String[] args) {} }`);
  const { status, stdout, stderr } = await runCli(['check', '--jdk', jdkHome(), ...args], { cwd });
  expect([status, stderr]).toEqual([1, '']);
  expect(stdout).toMatch(/^error: .*no option --no-falback.*\[unknown-option\]/m);
  expect(stdout).toMatch(/byte-order mark.*\[wrong-encoding\]\s+at config\/reflect-config\.json:1:1/s);
  expect(stdout).toMatch(/a\s+glob\s+where\s+a\s+regex\s+belongs.*fix: Write mail\/\.\*\n/s);
});
