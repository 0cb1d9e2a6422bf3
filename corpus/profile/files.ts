/** Where the profile's files go, and how their JSON is laid out. */
import path from 'node:path';
import type { BaseImage, Holdings } from '../../analyzer/graal/profile/format.ts';
import type { Graalvm } from '../../model/release.ts';

export function folderOf(graalvm: Graalvm): string {
  return path.join(import.meta.dirname, '../../analyzer/graal/profile/data', String(graalvm));
}

/** In ASCII. */
export function json(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** One step or class a line, so that a change to the profile can be reviewed. */
export function formatHoldings(holdings: Holdings | BaseImage): string {
  const steps = 'steps' in holdings ? `"steps":[\n${holdings.steps.map(json).join(',\n')}],\n` : '';
  const classes = Object.entries(holdings.classes).map(([name, entry]) => `${json(name)}:${json(entry)}`);
  return `{"resources":${json(holdings.resources)},\n${steps}"classes":{\n${classes.join(',\n')}}}\n`;
}
