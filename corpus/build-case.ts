/** Turns the text of a case into a folder of classes and JARs. docs/development.md gives the format. */
import fs from 'node:fs';
import path from 'node:path';
import { cachedFolder } from './cache.ts';
import { type CaseFile, parseCase } from './case-file.ts';
import { runJdkTools, type ToolCommand } from './jdk-tools.ts';
import { fetchLibraries, maven } from './maven.ts';

export interface BuiltCase {
  readonly name: string;
  /** Shared with every later run: do not write there. */
  readonly folder: string;
  /** The `native-image` arguments, relative to the folder. `native-image.args` there has them too. */
  readonly args: readonly string[];
}

const ARGS_FILE = 'native-image.args';
const DEFAULT_RELEASE = '21';

function write(file: string, content: string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

function entriesOf(folder: string, subfolder: string): string[] {
  const full = path.join(folder, subfolder);
  const names = fs.existsSync(full) ? fs.readdirSync(full) : [];
  return names.sort().map((name) => `${subfolder}/${name}`);
}

function javacOptions({ header }: CaseFile): string[] {
  const [release = DEFAULT_RELEASE] = [...header('release'), ...header('jdk')];
  const extra = header('javac');
  // `--release` hides the JDK's internals, whatever `--add-exports` says.
  const internals = extra.some((option) => option.startsWith('--add-exports'));
  const level = internals ? ['-source', release, '-target', release] : ['--release', release];
  return [...level, '-nowarn', '-proc:none', ...extra];
}

/** Compiles and packs each `mods/X`, `jars/X` and `absent/X` in order, each seeing those before it, and then `src`. */
async function compile(source: CaseFile, folder: string): Promise<void> {
  const commands: ToolCommand[] = [];
  const visible = [...entriesOf(folder, 'lib'), ...entriesOf(folder, 'provided')];

  const compileTree = (root: string, out: string, pathOption: '-cp' | '-p'): void => {
    const files = [...source.files].filter(([file]) => file.startsWith(`${root}/`));
    const sources = files.map(([file]) => file).filter((file) => file.endsWith('.java'));
    for (const [file, content] of files) {
      if (!sources.includes(file)) write(path.join(folder, out, path.relative(root, file)), content);
    }
    const searchPath = visible.length > 0 ? [pathOption, visible.join(path.delimiter)] : [];
    if (sources.length > 0) commands.push(['javac', ...javacOptions(source), '-d', out, ...searchPath, ...sources]);
  };

  const archives = [...source.files.keys()].flatMap((file) => /^(?:mods|jars|absent)\/[^/]+/.exec(file) ?? []);
  for (const root of new Set(archives)) {
    const modular = !root.startsWith('jars/') && source.files.has(`${root}/module-info.java`);
    const jar = `out/${root}.jar`;
    const manifest = `${root}/META-INF/MANIFEST.MF`;
    const options = ['--date=2026-01-01T00:00:00Z', ...(source.files.has(manifest) ? ['--manifest', manifest] : [])];
    compileTree(root, `build/${root}`, modular ? '-p' : '-cp');
    fs.mkdirSync(path.dirname(path.join(folder, jar)), { recursive: true });
    commands.push(['jar', '--create', ...options, '--file', jar, '-C', `build/${root}`, '.']);
    visible.push(jar);
  }
  compileTree('src', 'out/classes', '-cp');
  await runJdkTools(commands, folder);
}

/** Spells out each `dir/*` of the class path, so that every tool sees the JARs in one order. */
function argumentsOf({ header }: CaseFile, folder: string): string[] {
  const expand = (entry: string): string[] => (entry.endsWith('/*') ? entriesOf(folder, entry.slice(0, -2)) : [entry]);
  return header('args').map((arg, i, all) => (all[i - 1] === '-cp' ? arg.split(':').flatMap(expand).join(':') : arg));
}

/** Builds a case once; the same name and text give the same folder ever after. */
export async function buildCase(name: string, text: string): Promise<BuiltCase> {
  const source = parseCase(text);
  const folder = await cachedFolder(name, text, async (draft) => {
    for (const [file, content] of source.files) write(path.join(draft, file), content);
    if (source.files.has('pom.xml') && source.header('goals').length > 0) {
      await maven(source.header('goals'), draft);
    } else {
      await fetchLibraries(source, draft);
      await compile(source, draft);
    }
    write(path.join(draft, ARGS_FILE), `${argumentsOf(source, draft).join('\n')}\n`);
  });
  return { name, folder, args: argumentsOf(source, folder) };
}

export function buildCaseFile(file: string): Promise<BuiltCase> {
  return buildCase(path.basename(file, '.txt'), fs.readFileSync(file, 'utf8'));
}
