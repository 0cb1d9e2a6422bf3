/** Bundles the page for the browser. This runs at build time, or when the command line runs from source. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

const ROOT = join(import.meta.dirname, '..', '..');

export async function bundlePage(): Promise<PageAssets> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['cli/report/page/main.tsx', 'cli/report/page/styles/main.css'],
    outdir: 'dist',
    write: false,
    bundle: true,
    minify: true,
    metafile: true,
    legalComments: 'none',
    target: ['chrome123', 'firefox120', 'safari17.5'],
  });
  const textOf = (extension: string): string => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? '';
  return { script: textOf('.js') + licencesOf(Object.keys(metafile.inputs)), style: textOf('.css') };
}

/** For the build: `page-assets.ts` becomes the finished bundle. */
export const inlinePageAssets = {
  name: 'inline-page-assets',
  load: {
    filter: { id: /page-assets\.ts$/ },
    handler: async (): Promise<string> => `export default ${JSON.stringify(await bundlePage())};`,
  },
};

/** Every report is a copy of the libraries in it, and so carries their licences. */
function licencesOf(inputs: readonly string[]): string {
  const packages = new Set(inputs.flatMap((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...packages].sort().map((folder) => {
    const licence = readFileSync(join(ROOT, folder, 'LICENSE'), 'utf8').replaceAll('\r', '');
    return `${folder.split('node_modules/').at(-1)}\n${licence}`;
  });
  return `/*\n${notices.join('\n')}*/`;
}
