/** The work of `preimage why`: the plain question, a what-if, and a cut. */
import { lossBetween } from '../analyzer/queries/cut/loss.ts';
import { idleCalls, resolveRemoval } from '../analyzer/queries/cut/removals.ts';
import { type AnalyzeWithout, findCut } from '../analyzer/queries/cut.ts';
import type { Explanation } from '../analyzer/queries/why/explanation.ts';
import { why } from '../analyzer/queries/why.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import type { Subject } from '../model/subject.ts';
import type { ImageCommand, ImageOptions, LayerOptions } from './build-command.ts';
import { describeLoss, formatCut } from './formats/cut.ts';
import { formatList, paragraphs, wrap } from './formats/text.ts';
import { formatExplanation } from './formats/why.ts';
import { EXIT, type Terminal } from './terminal.ts';
import { analyzerFor } from './what-if.ts';

export interface WhyOptions extends LayerOptions, ImageOptions {
  readonly format: 'text' | 'json';
  readonly full?: boolean;
  readonly cut?: boolean;
  readonly near?: boolean;
  readonly without?: readonly string[];
}

type Question = WhyOptions & Pick<Terminal, 'cwd' | 'columns' | 'warn'>;

/** An answer in both formats. */
interface Reply {
  readonly document: Explanation & { readonly cut?: object; readonly without?: object };
  readonly lines: readonly string[];
}

export async function answerWhy(subject: string, options: WhyOptions, command: ImageCommand): Promise<void> {
  const { terminal } = command;
  const image = await command.image();
  const question = { ...options, cwd: terminal.cwd, columns: terminal.columns, warn: terminal.warn };
  const { document, lines } = await (options.without ? askWithout : ask)(
    image,
    subject,
    question,
    analyzerFor(image, terminal),
  );
  if (options.format === 'json') terminal.printJson(document);
  else terminal.print(lines);
  if (document.reasons.some(({ id }) => id === 'ambiguous')) terminal.exitCode = EXIT.failed;
}

async function ask(
  image: Image,
  asked: Subject | string,
  question: Question,
  analyzeWithout: AnalyzeWithout,
): Promise<Reply> {
  const { layer, near = false } = question;
  const explanation = why(image, asked, { layer });
  const { subject, status } = explanation;
  if (!(question.cut || near) || status !== 'in')
    return { document: explanation, lines: formatExplanation(explanation, question) };
  if (subject.kind === 'module' && (layer === 'jvm' || layer === 'graalvm')) {
    const message = `Under --layer ${layer} a module can be in the layer without being used, so no cut applies.`;
    throw new InputError({ id: 'usage', message, fix: 'Use --layer closure or --layer reachable.' });
  }
  const cut = await findCut(image, subject, analyzeWithout, { layer, near });
  const loss = lossBetween(image, cut.after, layer);
  const remaining = cut.outcome === 'dropped' ? undefined : why(cut.after, subject, { layer });
  return {
    document: { ...explanation, cut: { outcome: cut.outcome, items: cut.items, loss } },
    lines: formatCut({ subject, cut, near, loss, remaining }, question),
  };
}

async function askWithout(
  image: Image,
  text: string,
  question: Question,
  analyzeWithout: AnalyzeWithout,
): Promise<Reply> {
  const { layer, without = [] } = question;
  const removals = without.flatMap((each) => resolveRemoval(image, each));
  const { subject, status } = why(image, text, { layer });
  if (status === 'unknown') return ask(image, text, question, analyzeWithout);

  idleCalls(image, removals).forEach(question.warn);
  const after = await analyzeWithout(removals);
  const reply = await ask(after, subject, question, (more) => analyzeWithout([...removals, ...more]));
  // What was taken off the paths is unknown to the new image, but we know where it went.
  const gone: Explanation = {
    subject,
    status: 'out',
    summary: `${subject.name} is gone with what was taken out.`,
    reasons: [],
    fixes: [],
    suggestions: [],
  };
  const { document, lines } =
    reply.document.status === 'unknown' ? { document: gone, lines: formatExplanation(gone) } : reply;
  const loss = lossBetween(image, after, layer);
  return {
    document: { ...document, without: { removals, loss } },
    lines: paragraphs(wrap(`Without ${formatList(without)}, ${describeLoss(loss)}.`, question.columns), lines),
  };
}
