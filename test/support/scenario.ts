/** A scenario is a case with a last section `-- expect --`. docs/development.md gives its lines. */
import { buildCase } from '../../corpus/build-case.ts';
import { parseCase } from '../../corpus/case-file.ts';
import { outlineCase } from './analyze.ts';
import { jdkHome } from './cases.ts';
import { parseExpectations, unmetExpectations } from './expectations.ts';
import { typosIn } from './typos.ts';

/** What is wrong with the analysis of a scenario, or with the scenario itself: one line a fault. */
export async function runScenario(name: string, scenario: string): Promise<string[]> {
  const [text, expected = ''] = scenario.split(/^-- expect --\n/m);
  const expectations = parseExpectations(expected);
  const [jdk] = parseCase(text).header('jdk').map(Number);
  const built = await buildCase(name, text);
  return [
    ...unmetExpectations(await outlineCase(built, { jdk }), expectations),
    ...(await typosIn(expectations, { ...built, text, jdk: jdkHome(jdk) })),
  ];
}
