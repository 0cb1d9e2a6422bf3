/** SARIF 2.1.0, for code scanning. */
import type { CheckResult } from '../../../analyzer/queries/check.ts';
import { stableName } from '../../../analyzer/queries/stable-name.ts';
import { sortedUnique } from '../../../model/collections.ts';
import type { Image } from '../../../model/image.ts';
import manifest from '../../../package.json' with { type: 'json' };
import { openable, shortPath } from '../diagnostic.ts';
import { renderLines } from '../style.ts';
import { type CheckFormat, type Locate, type Location, type Problem, problemsOf } from './problems.ts';

export function sarifDocument(image: Image, result: CheckResult, format: CheckFormat, locate: Locate): object {
  // GitHub's code scanning ignores SARIF's suppressions, so ignored and accepted findings are left out.
  const problems = problemsOf(image, result, format);
  const ids = sortedUnique(problems.map(({ id }) => id));
  // Code scanning drops a result that has no file, so one without a source goes to its JAR, or the program's.
  const fallback = ({ place = {} }: Problem): Location => {
    const { file = image.sources.at(0)?.path ?? format.cwd, entry, line } = openable(place);
    return { file: shortPath(file, format.cwd), line: entry === undefined ? line : undefined };
  };
  const results = problems.map((problem) => {
    const { id, severity, message, details, subject, premise } = problem;
    const { file, line } = locate(problem) ?? fallback(problem);
    return {
      ruleId: id,
      ruleIndex: ids.indexOf(id),
      level: severity,
      message: { text: escapeText(renderLines([message, ...details]).trimEnd()) },
      locations: [
        {
          physicalLocation: { artifactLocation: { uri: uriOf(file) }, region: { startLine: line || 1 } },
          logicalLocations: premise && [{ fullyQualifiedName: premise.name }],
        },
      ],
      partialFingerprints: { 'subject/v1': `${id} ${stableName(subject)}` },
    };
  });
  const driver = { name: manifest.name, version: manifest.version, rules: ids.map((id) => ({ id })) };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, results }],
  };
}

/** In a message, brackets would start a link, and braces a placeholder. */
function escapeText(text: string): string {
  return text.replace(/[[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');
}

function uriOf(file: string): string {
  const path = file
    .replace(/[^\\/]+/g, (part) => (/^\w:$/.test(part) ? part : encodeURIComponent(part)))
    .replaceAll('\\', '/');
  return /^(\/|\w:)/.test(path) ? `file:///${path.replace(/^\//, '')}` : path;
}
