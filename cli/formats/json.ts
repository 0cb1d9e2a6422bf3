import { printable } from './style.ts';

export function formatJson(value: unknown): string {
  // What `printable` writes is a JSON escape too, so the value stays the same.
  return `${JSON.stringify(value, null, 2).replace(/[^\n -~]+/g, printable)}\n`;
}
