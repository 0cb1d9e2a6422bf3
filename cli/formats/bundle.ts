import type { BundleDescription } from '../../analyzer/input/request/bundle/describe-bundle.ts';
import { bold, dim } from './style.ts';
import { formatBytes, indent, paragraphs, table } from './text.ts';

const TITLES = { class: 'Class path', module: 'Module path', auxiliary: 'Other inputs' };

export function formatBundle({
  properties,
  arguments: args,
  environment,
  inputs,
  outputs,
}: BundleDescription): string[] {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [bold(title), ...indent(lines)] : [];
  const inputRows = (role: string): string[][] =>
    inputs
      .filter((input) => input.role === role)
      .map(({ bytes, entry, path }) => [formatBytes(bytes), entry, dim(path)]);
  const outputRows = outputs.map(({ bytes, entry }) => [formatBytes(bytes), entry]);
  return paragraphs(
    section('Properties', table(Object.entries(properties))),
    section('Arguments', args),
    section('Environment', environment),
    ...Object.entries(TITLES).map(([role, title]) => section(title, table(inputRows(role), 'r'))),
    section('Output', table(outputRows, 'r')),
  );
}
