import {
  CHANGE_KINDS,
  type ChangeGroup,
  type ChangeKind,
  type Changes,
  type DiffSide,
  type FirstCause,
  type ImageDiff,
  type MetadataDiff,
  type MetadataItem,
  type Upgrade,
} from '../../model/diff.ts';
import { shortPlace } from './diagnostic.ts';
import { bold, dim, green, red } from './style.ts';
import { count, formatByteChange, formatBytes, formatNumber, indent, paragraphs, table } from './text.ts';

export interface DiffFormat {
  readonly cwd: string;
  /** Lists every cause and every name. */
  readonly full?: boolean;
}

export const SINGULAR: Readonly<Record<ChangeKind, string>> = {
  modules: 'module',
  classes: 'class',
  methods: 'method',
  resources: 'resource',
  findings: 'finding',
};
const SHOWN = { groups: 8, modules: Number.POSITIVE_INFINITY, names: 3 };
const SMALLEST_CHANGE = 1000;
const ADDED = { sign: '+', style: green, title: 'Added', lead: ', because' };
const REMOVED = { sign: '-', style: red, title: 'Removed', lead: '. It was there because' };

export function formatDiff(diff: ImageDiff, format: DiffFormat): string[] {
  if (!diff.changed) return ['No change.', ...describeSizeChange(diff)];
  const totals = changedKinds(diff).map((kind) => [
    kind,
    diff.came[kind].length > 0 ? green(`+${formatNumber(diff.came[kind].length)}`) : '',
    diff.went[kind].length > 0 ? red(`-${formatNumber(diff.went[kind].length)}`) : '',
  ]);
  return paragraphs(
    diff.upgrade ? [bold(upgradeTitle(diff.upgrade)), ...indent(diff.upgrade.differences)] : [],
    ...formatSide(diff.came, ADDED, format),
    ...formatSide(diff.went, REMOVED, format),
    table(totals, 'lrr'),
    diff.upgrade ? formatFolded(diff.upgrade, format) : [],
    describeSizeChange(diff),
  );
}

/** A sentence, unless the size is unknown or about the same. */
export function describeSizeChange({ fileBytes }: ImageDiff): string[] {
  if (!fileBytes || Math.abs(fileBytes.after - fileBytes.before) < SMALLEST_CHANGE) return [];
  const { before, after } = fileBytes;
  return [
    `The executable goes from ${formatBytes(before)} to ${formatBytes(after)} (${formatByteChange(after - before)}).`,
  ];
}

/** Such as ` +1.8 MB`, with its space, or nothing. */
export function bytesOfGroup({ fileBytes }: ChangeGroup, sign: string): string {
  return fileBytes ? ` ${sign}${formatBytes(fileBytes)}` : '';
}

export function upgradeTitle({ from, to }: Upgrade): string {
  return `From ${from} to ${to}`;
}

export function describeFolded({ came, went }: Upgrade): string {
  return `The JDK and the builder add ${countChanges(came) || 'nothing'}, and drop ${countChanges(went) || 'nothing'}.`;
}

/** A line for each change, with its sign. */
export function foldedLines({ came, went }: Upgrade): string[] {
  const linesOf = (changes: Changes, sign: string): string[] =>
    CHANGE_KINDS.flatMap((kind) => changes[kind].map((name) => `${sign} ${SINGULAR[kind]} ${name}`));
  return [...linesOf(came, '+'), ...linesOf(went, '-')];
}

function formatFolded(upgrade: Upgrade, { full }: DiffFormat): string[] {
  return [describeFolded(upgrade), ...(full ? indent(foldedLines(upgrade)) : [dim('--full lists them.')])];
}

export function changedKinds({ came, went }: ImageDiff): ChangeKind[] {
  return CHANGE_KINDS.filter((kind) => came[kind].length + went[kind].length > 0);
}

/** `1 module, 12 classes`. */
export function countChanges(...changes: Changes[]): string {
  return CHANGE_KINDS.map((kind) => [kind, changes.reduce((sum, each) => sum + each[kind].length, 0)] as const)
    .filter(([, total]) => total > 0)
    .map(([kind, total]) => count(total, SINGULAR[kind], kind))
    .join(', ');
}

export function describeCause({ description, place }: FirstCause, cwd: string): string {
  return place ? `${description} (${shortPlace(place, cwd)})` : description;
}

function formatSide({ groups }: DiffSide, mark: typeof ADDED, { cwd, full }: DiffFormat): string[][] {
  const shown = groups.filter((group, index) => full || index < SHOWN.groups || group.modules.length > 0);
  const rest = groups.slice(shown.length);
  const blocks = shown.map((group) => {
    const rows = CHANGE_KINDS.flatMap((kind) => {
      const names = group[kind];
      const limit = kind === 'modules' ? SHOWN.modules : SHOWN.names;
      const listed = full || names.length <= limit + 1 ? names : names.slice(0, limit);
      const more = names.length - listed.length;
      return [
        ...listed.map((name) => [mark.style(`${mark.sign} ${SINGULAR[kind]}`), name]),
        ...(more > 0 ? [['', dim(`and ${formatNumber(more)} more`)]] : []),
      ];
    });
    const title = mark.title + bytesOfGroup(group, mark.sign) + mark.lead;
    return [`${bold(title)} ${describeCause(group.cause, cwd)}`, ...indent(table(rows))];
  });
  const more = `${mark.sign} ${countChanges(...rest)} for ${count(rest.length, 'smaller cause')}; --full lists all`;
  return rest.length === 0 ? blocks : [...blocks, [dim(more)]];
}

export function describeItem({ name, condition }: MetadataItem): string {
  return condition === undefined ? name : `${name}, once ${condition} is reached`;
}

export function formatMetadataDiff({ changed, came, went }: MetadataDiff, cwd: string): string[] {
  if (!changed) return ['No change.'];
  const rows = (items: readonly MetadataItem[], { sign, style }: typeof ADDED): string[][] =>
    items.map((item) => [
      style(`${sign} ${item.section}`),
      `${describeItem(item)}  ${dim(shortPlace(item.place, cwd))}`,
    ]);
  return paragraphs(table([...rows(came, ADDED), ...rows(went, REMOVED)]), [
    `${count(came.length, 'entry', 'entries')} added, ${formatNumber(went.length)} removed.`,
  ]);
}
