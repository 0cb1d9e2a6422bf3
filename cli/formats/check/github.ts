/** Workflow commands, which GitHub Actions shows as annotations on the pull request. */
import type { CheckResult } from '../../../analyzer/queries/check.ts';
import type { Image } from '../../../model/image.ts';
import { renderLine } from '../style.ts';
import { type CheckFormat, type Locate, problemsOf } from './problems.ts';

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' } as const;

export function formatAnnotations(image: Image, result: CheckResult, format: CheckFormat, locate: Locate): string {
  return problemsOf(image, result, format)
    .map((problem) => {
      const properties = Object.entries({ ...locate(problem), title: `preimage ${problem.id}` })
        .filter(([, value]) => value)
        .map(([name, value]) => `${name}=${escapeData(String(value)).replace(/[:,]/g, encodeURIComponent)}`);
      const message = [problem.message, ...problem.details].map(escapeData).join('%0A');
      return `::${COMMANDS[problem.severity]} ${properties.join(',')}::${message}\n`;
    })
    .join('');
}

function escapeData(line: string): string {
  return renderLine(line).replaceAll('%', '%25');
}
