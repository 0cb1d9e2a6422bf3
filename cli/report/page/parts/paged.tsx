import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../../../formats/text.ts';

interface Props<Item> {
  readonly items: readonly Item[];
  /** How many are shown at first. */
  readonly size: number;
  readonly children: (shown: readonly Item[]) => ComponentChildren;
}

const MORE = 500;

/** Keeps a long list short until more is asked for. An empty one shows nothing. */
export function Paged<Item>({ items, size, children }: Props<Item>): VNode {
  const [limit, setLimit] = useState(size);
  const rest = items.length - limit;
  return (
    <>
      {items.length > 0 && children(items.slice(0, limit))}
      {rest > 0 && (
        <button type="button" class="more" onClick={() => setLimit(limit + MORE)}>
          {rest > MORE ? `Show ${MORE} more of ${formatNumber(rest)}` : `Show ${rest} more`}
        </button>
      )}
    </>
  );
}
