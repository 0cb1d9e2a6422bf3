/**
 * The suite that `init-tests` writes. Its expectations are constants, and its tests only read them: so an update
 * changes the constants, and all that the user wrote around them stays as it is.
 */
import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { type Expression, IndentationText, Node, Project, type SourceFile, SyntaxKind } from 'ts-morph';
import { viewLayer } from '../../analyzer/image/layer-view.ts';
import { decodeText } from '../../analyzer/input/archive/text.ts';
import { readUserFile, writeAtomically } from '../../analyzer/store/files.ts';
import { InputError } from '../../model/diagnostic.ts';
import type { ImageOutline } from '../../model/image.ts';
import { LAYER_POLICIES, type LayerPolicy } from '../../model/module.ts';
import { literalOf, readLiteral, setList, setValue } from './literals.ts';

const TEMPLATE = `// \`preimage init-tests\` updates the constants below, and leaves your own tests and comments alone.
import { fileURLToPath } from 'node:url';
import { analyze } from 'preimage';
import 'preimage/vitest';
import { describe, expect, test } from 'vitest';

const FOLDER = './';
const ARGUMENTS: string[] = [];
const OPTIONS = {};
const POLICY = 'closure';

const APPLICATION_MODULES: string[] = [];
const JDK_MODULES: string[] = [];
const READS: [from: string, to: string][] = [];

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
`;
const EXPECTATIONS = ['APPLICATION_MODULES', 'JDK_MODULES', 'READS'];

interface SuiteOptions {
  readonly jdk?: string;
  /** By default, that of the suite as it is. */
  readonly layer?: LayerPolicy;
}

/** Whether the file changed. */
export async function writeSuite(file: string, image: ImageOutline, options: SuiteOptions): Promise<boolean> {
  const bytes = existsSync(file) ? await readUserFile(file, 'the suite') : undefined;
  const before = bytes && decodeText(bytes);
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, useTrailingCommas: true },
  });
  const source = project.createSourceFile('suite.ts', before ?? TEMPLATE);
  refuseStranger(source, file);
  update(source, image, options, relative(dirname(file), image.build.workingDirectory));
  const after = source.getFullText();
  if (after === before) return false;
  await writeAtomically(file, bytes?.includes('\r\n') ? after.replaceAll('\n', '\r\n') : after);
  return true;
}

function refuseStranger(source: SourceFile, file: string): void {
  const [fault] = source.getProject().getProgram().getSyntacticDiagnostics(source);
  if (fault) {
    const place = { file, line: fault.getLineNumber() };
    throw new InputError({
      id: 'invalid-suite',
      message: 'The suite has a syntax error, so it is left as it is.',
      place,
    });
  }
  if (EXPECTATIONS.some((name) => constant(source, name))) return;
  const message = 'This file has none of the constants that init-tests writes, so it is left as it is.';
  throw new InputError({ id: 'invalid-suite', message, place: { file }, fix: 'Name another file with --out.' });
}

function update(source: SourceFile, image: ImageOutline, options: SuiteOptions, folder: string): void {
  const pinned = constant(source, 'POLICY');
  const policy = options.layer ?? LAYER_POLICIES.find((each) => pinned && each === readLiteral(pinned)) ?? 'closure';
  const { application, jdk } = viewLayer(image, policy);
  const reads = image.layers[policy]
    .filter(({ name }) => application.includes(name))
    .flatMap(({ name, reads }) =>
      reads.filter((to) => to !== name && application.includes(to)).map((to) => [name, to]),
    );
  const url = `${(folder || '.').split(/[\\/]/).map(encodeURIComponent).join('/')}/`;

  for (const [name, value] of Object.entries({ FOLDER: url, POLICY: policy })) setValue(constant(source, name), value);
  const lists = { ARGUMENTS: image.build.arguments, APPLICATION_MODULES: application, JDK_MODULES: jdk, READS: reads };
  for (const [name, values] of Object.entries(lists)) setList(constant(source, name), values);

  const object = constant(source, 'OPTIONS')?.asKind(SyntaxKind.ObjectLiteralExpression);
  const { graalvm, project, metadataRepository } = image.configuration;
  for (const [name, value] of Object.entries({ graalvm, project, metadataRepository, jdk: options.jdk })) {
    if (!object || value === undefined) continue;
    const property = object.getProperty(name)?.asKind(SyntaxKind.PropertyAssignment);
    if (property) setValue(property.getInitializer(), value);
    else object.addPropertyAssignment({ name, initializer: literalOf(value, source) });
  }
}

/** Undefined when the user has removed it. */
function constant(source: SourceFile, name: string): Expression | undefined {
  const declarations = source.getDescendantsOfKind(SyntaxKind.VariableDeclaration);
  const value = declarations.find((declaration) => declaration.getName() === name)?.getInitializer();
  return Node.isAsExpression(value) || Node.isSatisfiesExpression(value) ? value.getExpression() : value;
}
