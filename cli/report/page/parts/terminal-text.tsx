/** Shows what the command line would print, colours included. */
import type { VNode } from 'preact';
import { renderLines } from '../../../formats/style.ts';

const ESCAPE = '\x1b[';
const WEIGHTS: Readonly<Record<string, string>> = { 1: 'bold', 2: 'muted', 22: '' };
const COLORS: Readonly<Record<string, string>> = { 31: 'red', 32: 'green', 33: 'yellow', 36: 'blue', 39: '' };

export function TerminalText({ lines }: { lines: readonly string[] }): VNode {
  const [plain, ...styled] = renderLines(lines, true).split(ESCAPE);
  let [weight, color] = ['', ''];
  const spans = styled.map((part, index) => {
    const code = part.slice(0, part.indexOf('m'));
    weight = WEIGHTS[code] ?? weight;
    color = COLORS[code] ?? color;
    return (
      <span key={index} class={`${weight} ${color}`}>
        {part.slice(code.length + 1)}
      </span>
    );
  });
  return (
    <pre class="terminal">
      {plain}
      {spans}
    </pre>
  );
}
