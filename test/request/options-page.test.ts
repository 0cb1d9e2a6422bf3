import { expect, test } from 'vitest';
import { parseArguments } from '../../analyzer/input/request/options/arguments.ts';
import { HOSTED_OPTIONS } from '../../analyzer/input/request/options/hosted-options.ts';
import { PUBLIC_OPTIONS } from '../../analyzer/input/request/options/public-options.ts';
import { compareText } from '../../model/names.ts';
import type { Treatment } from '../../model/request.ts';

const listed = (names: string[]) =>
  names
    .sort(compareText)
    .map((name) => `\`${name}\``)
    .join(', ')
    .replace(/(.{1,120})(?: |$)/g, '$1\n')
    .trimEnd();

const publicOptions = (treatment: Treatment) =>
  listed(
    [...PUBLIC_OPTIONS.keys()].filter((value) => parseArguments([{ value, place: {} }])[0].treatment === treatment),
  );

const hostedOptions = (treatment: Treatment) =>
  listed([...HOSTED_OPTIONS.keys()].filter((name) => HOSTED_OPTIONS.get(name) === treatment));

test('docs/options.md follows the tables', async () => {
  await expect(`# Options of native-image

<!-- Written by test/request/options-page.test.ts. Run it with -u after changing analyzer/input/request/options. -->

Each option of GraalVM 25 is treated in one of three ways, whether it has its public spelling or its \`-H:\` one.
\`preimage config\` shows which. An unknown option gets a warning with the nearest known names, and is ignored.
\`check\` fails on one that the launcher is sure to refuse.

## Modelled

The prediction follows these. The values of \`-E\` go into bundles, but an initializer's \`getenv\` is not evaluated with them.

${publicOptions('modelled')}

After \`-H:\`:

${hostedOptions('modelled')}

## Not modelled

These can change what is reachable, and the prediction does not follow them. Each is reported as a gap, except a switch
that is set to its default.

${publicOptions('not-modelled')}

After \`-H:\`:

${hostedOptions('not-modelled')}

## No effect on reachability

These shape the generated code, the collector, the linking or the reports, and are accepted in silence. Some change the
builder's own runtime, which the prediction takes as it is by default. \`-J-D\` counts as \`-D\`.

${publicOptions('no-effect')}

The same holds for every other \`-H:\` option in
[\`hosted-options.ts\`](../analyzer/input/request/options/hosted-options.ts).
`).toMatchFileSnapshot('../../docs/options.md');
});
