/** `a`, `a and b`, or `a, b, c and 4 more`. */
export function listed(names: readonly string[], limit = 3): string {
  const items = names.length > limit + 1 ? [...names.slice(0, limit), `${names.length - limit} more`] : names;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** The form of a verb or a noun that goes with a number. */
export function agreeing(count: number, one: string, many: string): string {
  return count === 1 ? one : many;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
