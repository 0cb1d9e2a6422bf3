import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadImage } from '../../analyzer/store/saved-image.ts';
import { renderReport } from '../../cli/report/render-report.ts';
import { runCli } from '../cli/run-cli.ts';
import { buildCorpusCase, buildInline } from '../support/cases.ts';
import { temporaryFolder } from '../support/temporary.ts';
import { noBrowser, useBrowser } from './browser.ts';

const VIEWS = ['Overview', 'Size', 'Modules', 'Resources', 'Findings'];

const link = (scope, name) => scope.getByRole('link', { name, exact: typeof name === 'string' });
const tab = (page, name) => link(page.getByRole('navigation', { name: 'Views' }), new RegExp(`^${name}`));
const answer = (page) => page.getByRole('complementary').locator('pre');
const words = (text) => text.trim().split(/\s+/).join(' ');
// `page.url()` hears of a new fragment only a while later.
const fragmentOf = (page) => page.evaluate(() => decodeURIComponent(location.hash));

async function show(page, view) {
  await tab(page, view).click();
  await tab(page, view).and(page.locator('[aria-current=page]')).waitFor();
  return page.getByRole('main');
}

describe.skipIf(noBrowser)('the report', () => {
  const { write, open } = useBrowser();
  let saved: string;
  let report: string;
  beforeAll(async () => {
    const built = await buildCorpusCase('layer-edges');
    saved = await write(built, 'analyze', '--save', 'edges.json');
    report = await write(built, 'report', '--out', 'edges.html');
  });

  test('opens on what went in', async () => {
    const page = await open(report);
    const text = await page.getByRole('main').innerText();
    for (const part of ['app.Main#main', 'GraalVM 25', '-p out/mods -m app/app.Main', '--add-modules=codec.zip']) {
      expect(text).toContain(part);
    }
    expect(await tab(page, 'Changes').count()).toBe(0);
  });

  test.for([
    'module:stray',
    'module:leaf',
    'class:codec.zip.Zip',
    'class:leaf.Api',
    'method:direct.Api#call',
    'resource:data/table.csv',
  ])('explains %s as the command line does', async (subject) => {
    const page = await open(report, `#why=${encodeURIComponent(subject)}`);
    const { folder } = await buildCorpusCase('layer-edges');
    const { stdout } = await runCli(['why', subject, '--from', saved], { cwd: folder });
    expect(words(await answer(page).innerText())).toBe(words(stdout));
  });

  test('is searched by keyboard, and keeps the search in the URL', async () => {
    const page = await open(report);
    await page.keyboard.press('/');
    await page.keyboard.type('stray');
    // A slow machine shows the results for the first letters meanwhile.
    const classes = page.getByRole('region', { name: 'Classes' }).getByRole('listitem');
    const first = classes.first().filter({ hasText: 'stray.Api' });
    expect(words(await first.innerText())).toBe('out stray.Api stray.jar');

    await page.keyboard.press('Enter');
    expect(await answer(page).innerText()).toMatch(/stray is not in/);
    expect(await fragmentOf(page)).toBe('#search=stray&why=module:stray');

    await page.keyboard.press('Escape');
    await answer(page).waitFor({ state: 'detached' });
    await page.locator('input:focus').waitFor();
    await page.reload();
    expect(await page.getByRole('searchbox').inputValue()).toBe('stray');
  });

  test('leaves the focus in the search box when typing closes an explanation', async () => {
    const page = await open(report);
    await link(page, 'app.jar').click();
    await answer(page).waitFor();
    await page.keyboard.press('/');
    await page.keyboard.type('m');
    await page.getByRole('region', { name: 'Modules' }).waitFor();
    await page.keyboard.type('iddle');
    expect(await fragmentOf(page)).toBe('#search=middle');
  });

  test('suggests a name for a misspelt one', async () => {
    const page = await open(report, '#why=module:midle');
    await link(page, 'module:middle').click();
    await answer(page).filter({ hasText: 'middle is in' }).waitFor();
    expect(await fragmentOf(page)).toBe('#why=module:middle');
  });

  test('zooms down to a method, and back', async () => {
    const page = await open(report, '#view=size&zoom=Application');
    expect(await page.getByRole('main').innerText()).toContain('predicted bytes of the executable');
    for (const name of [/^app\.jar, /, /^Main, /, /^main\(String\[\]\), /]) {
      await link(page, name).and(page.locator('.level-1 > a')).press('Enter');
    }
    expect(await answer(page).innerText()).toContain('entry point');
    expect(await fragmentOf(page)).toContain('zoom=Application&zoom=app.jar&zoom=Main&why=method:app.Main#main');

    await page.goBack();
    await page.goBack();
    await page.locator('.trail [aria-current=true]', { hasText: 'app.jar' }).waitFor();
  });

  test('switches between the layer policies, and unfolds the JDK', async () => {
    const page = await open(report, '#view=modules');
    const graph = page.getByLabel('Module graph');
    await link(graph, 'codec.zip, used').waitFor();
    await link(graph, 'leaf, required only').waitFor();
    expect(await link(graph, /^java\./).count()).toBe(0);
    const looks = await graph
      .locator('.edge')
      .evaluateAll((edges) =>
        edges.map((edge) => `${getComputedStyle(edge).strokeWidth} ${getComputedStyle(edge).strokeDasharray}`),
      );
    expect(new Set(looks).size).toBe(3);

    for (const [policy, node] of [
      ['graalvm', 'codec.zip, used, yet not in the layer'],
      ['jvm', 'codec.zip, used'],
      ['reachable', 'leaf, out'],
    ]) {
      await page.getByRole('radio', { name: policy, exact: true }).check();
      await link(graph, node).waitFor();
    }
    await link(graph, 'JDK, folded').click();
    await link(graph, /^java\.sql, /).waitFor();
    expect(await fragmentOf(page)).toBe('#view=modules&layer=reachable&jdk=true');
  });

  test('shows a finding with its fix and its chain', async () => {
    const finding = {
      id: 'example',
      severity: 'warning',
      subject: 'direct.Api',
      message: 'It will fail.',
      fix: 'Add this:\n{ "type": "a.B" }',
      premise: { kind: 'method', name: 'direct.Api#call()V' },
    };
    const file = path.join(temporaryFolder(), 'finding.html');
    fs.writeFileSync(file, renderReport({ ...(await loadImage(saved)), findings: [finding] }, { layer: 'closure' }));

    const main = await show(await open(file), 'Findings');
    await main.getByText('How it is reached').click();
    await main.getByText('entry point').waitFor();
    expect(words(await main.getByRole('listitem').innerText())).toMatch(
      /^It will fail\. warning example Fix: Add this: \{ "type": "a.B" \} .*app\.Main#main.*direct\.Api#call/,
    );
  });

  test('shows what changed, and the resources with their rules', async () => {
    const forced = await write(
      await buildCorpusCase('layer-forced'),
      'report',
      '--compare',
      saved,
      '--out',
      'forced.html',
    );
    const page = await open(forced);
    const changes = await show(page, 'Changes');
    expect(await changes.getByRole('region', { name: 'Added' }).getByRole('heading').innerText()).toMatch(
      /^Added: 4 modules/,
    );
    expect(await changes.getByRole('region', { name: 'Removed' }).count()).toBe(0);

    const row = (await show(page, 'Resources')).getByLabel('Resources').getByRole('row', { name: 'data/table.csv' });
    expect(words(await row.innerText())).toMatch(
      /^data\/table\.csv \d+ B data\.jar -H:IncludeResources=data:data\/\.\*csv$/,
    );
  });

  test('follows the dark scheme, until the button is pressed', async () => {
    const page = await open(report, '', { colorScheme: 'dark' });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe('rgb(21, 24, 29)');
    await page.getByRole('button', { name: 'Light' }).click();
    expect(await background()).toBe('rgb(255, 255, 255)');
  });

  test('fits a narrow screen', async () => {
    const page = await open(report, '', { viewport: { width: 360, height: 740 } });
    for (const view of VIEWS) {
      const main = await show(page, view);
      const widths = await main.evaluate((element) => [document.documentElement.scrollWidth, element.scrollWidth]);
      expect(Math.max(...widths), view).toBe(360);
    }
  });

  test("keeps the user's names as text", async () => {
    const built = await buildInline(`
      args: -cp out/jars/* -H:IncludeResources=.*<b>.* Main
      -- jars/<i>&amp;"x/Main.java --
      class Main { public static void main(String[] args) {} }
      -- jars/<i>&amp;"x/a</script><b>.txt --
      text`);
    const page = await open(await write(built, 'report', '--out', 'names.html'));
    for (const view of VIEWS) expect(await (await show(page, view)).locator('i').count()).toBe(0);

    await link(await show(page, 'Resources'), 'a</script><b>.txt').click();
    expect(await answer(page).innerText()).toContain('a</script><b>.txt');
    await link(await show(page, 'Overview'), '<i>&amp;"x.jar').click();
    expect(await answer(page).innerText()).toContain('<i>&amp;"x.jar contributes');
  });

  test('of a Spring service is under 8 MB, and can be searched', async () => {
    const file = await write(await buildCorpusCase('spring-web'), 'report', '--out', 'spring.html');
    expect(fs.statSync(file).size).toBeLessThan(8e6);

    const page = await open(file);
    for (const view of VIEWS) await show(page, view);
    await page.getByRole('searchbox').fill('DispatcherServlet');
    await link(page, 'org.springframework.web.servlet.DispatcherServlet').click();
    expect(await answer(page).innerText()).toContain('DispatcherServlet is in the image');
  });
});
