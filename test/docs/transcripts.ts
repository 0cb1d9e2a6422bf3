/** The ```console blocks of a page, and whether real output is what they show. */

export interface Step {
  /** The case file that the last `<!-- case: FILE -->` above it names. */
  readonly caseFile: string | undefined;
  readonly command: string;
  readonly output: string;
}

const CASE_OR_BLOCK = /<!-- case: (\S+) -->|^```console\n(.*?)^```/gms;
const NUMBER = /\d+(?:[,.]\d+)*/g;
/** Counts and sizes move a little with each update of the JDK. */
const TOLERANCE = 0.03;

export function stepsOf(page: string): Step[] {
  const steps: Step[] = [];
  let caseFile: string | undefined;
  for (const [, named, block] of page.matchAll(CASE_OR_BLOCK)) {
    caseFile = named ?? caseFile;
    for (const step of block?.split(/^\$ /m).slice(1) ?? []) {
      const [command, ...lines] = step.split('\n');
      steps.push({ caseFile, command, output: lines.join('\n') });
    }
  }
  return steps;
}

/** As a shell splits a command that has single quotes and nothing more. */
export function wordsOf(command: string): string[] {
  return Array.from(command.matchAll(/(?:'[^']*'|[^\s'])+/g), ([word]) => word.replaceAll("'", ''));
}

/** `…` stands for any text, and any run of white space for any other. */
export function isShown(actual: string, shown: string): boolean {
  const collapse = (text: string): string => text.trim().replace(/\s+/g, ' ');
  const toNumber = (text: string): number => Number.parseFloat(text.replaceAll(',', ''));
  const pattern = collapse(shown)
    .split(/ ?… ?/)
    .map((part) => part.replace(/[\\^$*+?()[\]{}|]|\.(?!\d)|(?<!\d)\./g, '\\$&').replace(NUMBER, `(${NUMBER.source})`))
    .join('.*?');
  const found = new RegExp(`^${pattern}$`).exec(collapse(actual))?.slice(1).map(toNumber);
  const wanted = (shown.match(NUMBER) ?? []).map(toNumber);
  return found?.every((number, i) => Math.abs(number - wanted[i]) <= TOLERANCE * wanted[i]) ?? false;
}
