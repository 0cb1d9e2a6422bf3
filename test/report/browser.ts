import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM, isSkipped } from '../../scripts/system-tools.ts';
import { runCli } from '../cli/run-cli.ts';
import { type BuiltCase, jdkHome } from '../support/cases.ts';

export const noBrowser = isSkipped(CHROMIUM);

/** Starts Chromium for the suite that calls it. */
export function useBrowser() {
  let browser: Browser;
  let folder: string;
  beforeAll(async () => {
    const executablePath = CHROMIUM.find();
    if (executablePath === undefined) throw new Error(`Chromium is missing. ${CHROMIUM.advice}`);
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'preimage-'));
    browser = await chromium.launch({ executablePath });
    return () => fs.rmSync(folder, { recursive: true });
  });
  afterAll(() => browser?.close());

  return {
    /** Runs a command on a case, and gives the file that its last option names. */
    async write(built: BuiltCase, ...command: string[]): Promise<string> {
      const file = path.join(folder, command[command.length - 1]);
      const args = [...command.slice(0, -1), file, '--jdk', jdkHome(), ...built.args];
      expect(await runCli(args, { cwd: built.folder })).toMatchObject({ status: 0 });
      return file;
    },

    /** The running test fails on any console error, dialog, or request but for the file itself. */
    async open(file: string, fragment = '', options: BrowserContextOptions = {}): Promise<Page> {
      const url = pathToFileURL(file).href;
      const page = await browser.newPage({ offline: true, ...options });
      // Unpacking a large report on a busy machine may outlast Playwright's 30 seconds.
      page.setDefaultTimeout(240_000);
      const faults: string[] = [];
      page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
      page.on('request', (request) => request.url().split('#')[0] !== url && faults.push(`request: ${request.url()}`));
      onTestFinished(async () => {
        await page.close();
        expect(faults).toEqual([]);
      });
      await page.goto(url + fragment);
      await page.getByRole('main').waitFor();
      return page;
    },
  };
}
