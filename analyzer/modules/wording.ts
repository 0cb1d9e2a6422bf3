const SHOWN = 3;

/** `a`, `a and b`, or `a, b, c and 4 more`. */
export function listed(names: readonly string[]): string {
  const items = names.length > SHOWN + 1 ? [...names.slice(0, SHOWN), `${names.length - SHOWN} more`] : names;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
