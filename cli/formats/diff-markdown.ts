/** A diff as the comment of a pull request. Names stand only in code spans and code blocks, where they stay text. */
import { CHANGE_KINDS, type DiffSide, type ImageDiff, type MetadataDiff } from '../../model/diff.ts';
import {
  bytesOfGroup,
  changedKinds,
  countChanges,
  type DiffFormat,
  describeCause,
  describeFolded,
  describeItem,
  describeSizeChange,
  foldedLines,
  SINGULAR,
  upgradeTitle,
} from './diff.ts';
import { count, formatNumber, paragraphs } from './text.ts';

/** Keeps a comment well under GitHub's 65,536 characters. */
const SHOWN = { groups: 8, names: 10 };
const NO_CHANGE = ['No change.'];

export function formatDiffMarkdown(diff: ImageDiff, format: DiffFormat): string[] {
  const title = ['### Native image'];
  if (!diff.changed) return paragraphs(title, NO_CHANGE, describeSizeChange(diff));
  const { upgrade } = diff;
  const totals = changedKinds(diff).map(
    (kind) => `| ${kind} | ${formatNumber(diff.came[kind].length)} | ${formatNumber(diff.went[kind].length)} |`,
  );
  return paragraphs(
    title,
    upgrade ? [codeSpan(upgradeTitle(upgrade)), ...upgrade.differences.map((sentence) => `- ${sentence}`)] : [],
    describeSizeChange(diff),
    ['| | Added | Removed |', '|---|--:|--:|', ...totals],
    ...side(diff.came, '#### Added', '+', format),
    ...side(diff.went, '#### Removed', '-', format),
    upgrade ? [describeFolded(upgrade)] : [],
    upgrade && format.full ? codeBlock(foldedLines(upgrade)) : [],
  );
}

export function formatMetadataDiffMarkdown({ changed, came, went }: MetadataDiff): string[] {
  const lines = [
    ...came.map((item) => `+ ${item.section} ${describeItem(item)}`),
    ...went.map((item) => `- ${item.section} ${describeItem(item)}`),
  ];
  return paragraphs(['### Reachability metadata'], changed ? codeBlock(lines) : NO_CHANGE);
}

function side({ groups }: DiffSide, title: string, sign: string, { cwd, full }: DiffFormat): string[][] {
  if (groups.length === 0) return [];
  const shown = full ? groups : groups.slice(0, SHOWN.groups);
  const rest = groups.slice(shown.length);
  const blocks = shown.flatMap((group) => {
    const lines = CHANGE_KINDS.flatMap((kind) => {
      const listed = full || kind === 'modules' ? group[kind] : group[kind].slice(0, SHOWN.names);
      const more = group[kind].length - listed.length;
      return [
        ...listed.map((name) => `${sign} ${SINGULAR[kind]} ${name}`),
        ...(more > 0 ? [`  and ${formatNumber(more)} more`] : []),
      ];
    });
    return [
      [`Cause: ${codeSpan(describeCause(group.cause, cwd))}`],
      [`<details><summary>${countChanges(group)}${bytesOfGroup(group, sign)}</summary>`],
      codeBlock(lines),
      ['</details>'],
    ];
  });
  const more = rest.length === 0 ? [] : [`And ${countChanges(...rest)}, for ${count(rest.length, 'smaller cause')}.`];
  return [[title], ...blocks, more];
}

function codeSpan(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const ticks = '`'.repeat(longest + 1);
  return longest === 0 ? ticks + text + ticks : `${ticks} ${text} ${ticks}`;
}

/** Every line begins with words of ours, so none can close the fence. */
function codeBlock(lines: readonly string[]): string[] {
  return ['```diff', ...lines, '```'];
}
