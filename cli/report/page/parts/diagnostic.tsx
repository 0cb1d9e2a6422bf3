import type { ComponentChildren, VNode } from 'preact';
import type { Diagnostic } from '../../../../model/diagnostic.ts';
import { shortPlace } from '../../../formats/diagnostic.ts';
import { usePage } from '../page-context.ts';
import { Paged } from './paged.tsx';

interface Props<Item> {
  readonly items: readonly Item[];
  readonly size?: number;
  /** What follows an item's fix. */
  readonly footer?: (item: Item) => ComponentChildren;
}

export function DiagnosticList<Item extends Diagnostic>({ items, size = 5, footer }: Props<Item>): VNode {
  const { cwd } = usePage();
  return (
    <Paged items={items} size={size}>
      {(shown) => (
        <ul class="diagnostics">
          {shown.map((item, index) => (
            <li key={index} class={item.severity}>
              <p>{item.message}</p>
              <p class="muted small">
                <span class="severity">{item.severity}</span> {item.id}
                {item.place && ` · ${shortPlace(item.place, cwd)}`}
              </p>
              {item.fix && <Fix text={item.fix} />}
              {footer?.(item)}
            </li>
          ))}
        </ul>
      )}
    </Paged>
  );
}

/** Any lines after the first are a snippet to copy. */
function Fix({ text }: { text: string }): VNode {
  const [sentence, ...snippet] = text.split('\n');
  return (
    <>
      <p>
        <b>Fix:</b> {sentence}
      </p>
      {snippet.length > 0 && <pre class="snippet">{snippet.join('\n')}</pre>}
    </>
  );
}
