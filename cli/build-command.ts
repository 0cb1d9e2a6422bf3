/** Commands that take the arguments of `native-image`, mixed freely with their own options. */
import { Command, Option, type ParseOptionsResult } from 'commander';
import { PUBLIC_OPTIONS, wordsTakenBy } from '../analyzer/input/request/options/public-options.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image, ImageOutline } from '../model/image.ts';
import { LAYER_POLICIES, type LayerPolicy } from '../model/module.ts';
import { suggest } from '../model/suggest.ts';
import type { BuildOptions, ImageOptions } from './input-options.ts';
import type { Obtained } from './obtain-image.ts';
import type { Terminal } from './terminal.ts';

export type { BuildOptions, ImageOptions };

export interface LayerOptions {
  readonly layer: LayerPolicy;
}

const INPUT_GROUP = 'Input:';

export class BuildCommand extends Command {
  /** What is left for `native-image` once our options and operands are taken out. */
  buildArguments: readonly string[] = [];

  constructor(
    name: string,
    readonly terminal: Terminal,
  ) {
    super(name);
    this.optionsGroup(INPUT_GROUP)
      .option('--project <dir>', 'take the arguments from a built Maven or Gradle project')
      .option('--metadata-repository <path>', 'the reachability metadata repository, as a zip or a folder')
      .option('--graalvm <release>', 'the release of GraalVM: 21 or 25 (default: the one nearest to the JDK)')
      .option('--verbose', 'log each file as it is applied')
      .optionsGroup('Options:');
  }

  override usage(): string;
  override usage(text: string): this;
  override usage(text?: string): string | this {
    return text === undefined ? `${super.usage()} [native-image arguments]` : super.usage(text);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    const ours: string[] = [];
    const theirs: string[] = [];
    const rest = [...args];
    const operands = [...this.registeredArguments];
    // After a native-image argument, a word that could be an optional operand is the main class.
    const wantsOperand = (): boolean => operands.length > 0 && (operands[0].required || theirs.length === 0);
    while (rest.length > 0) {
      const [argument] = rest;
      const option = this.options.find(({ long }) => long === argument.split('=')[0]);
      if (argument === '--') theirs.push(...rest.splice(0).slice(1));
      else if (argument === '--help' || argument === '-h') ours.push(...rest.splice(0, 1));
      else if (option) ours.push(...rest.splice(0, option.required && argument === option.long ? 2 : 1));
      else if (!/^[-@]/.test(argument) && wantsOperand() && operands.shift()) ours.push(...rest.splice(0, 1));
      else {
        this.#refuseMisspelling(argument.split('=')[0]);
        theirs.push(...rest.splice(0, 1 + wordsTakenBy(argument)));
      }
    }
    this.buildArguments = theirs;
    return super.parseOptions(ours);
  }

  /** Passed on, `--fail-onn warning` would only earn a warning, and the check would be laxer than was meant. */
  #refuseMisspelling(name: string): void {
    if (!name.startsWith('--') || PUBLIC_OPTIONS.has(name)) return;
    const [meant] = suggest(name, [...this.options.flatMap(({ long }) => long ?? []), ...PUBLIC_OPTIONS.keys()]);
    if (meant === undefined || PUBLIC_OPTIONS.has(meant)) return;
    const fix = `Did you mean ${meant}? If it is for native-image, put it after --.`;
    throw new InputError({ id: 'usage', message: `There is no option ${name}.`, fix });
  }
}

/** A command that asks a question of an Image, fresh or saved. */
export class ImageCommand extends BuildCommand {
  readonly #obtained: Obtained[] = [];

  constructor(name: string, terminal: Terminal) {
    super(name, terminal);
    this.optionsGroup(INPUT_GROUP)
      .option('--from <file>', 'use an Image saved by `analyze --save`')
      .option('--jdk <dir>', 'the JDK (default: GRAALVM_HOME, JAVA_HOME, or the best one installed)')
      .option('--no-cache', 'neither read nor write the cache')
      .optionsGroup('Options:');
  }

  /** The cache is written after the answer, and also when the question turns out to be a wrong one. */
  override action(answer: Parameters<Command['action']>[0]): this {
    return super.action(async (...args) => {
      try {
        await answer.apply(this, args);
      } finally {
        for (const obtained of this.#obtained) await obtained.finish?.();
      }
    });
  }

  /** For a command that only lists and counts, and so need not wait for the explanations. */
  async outline(): Promise<ImageOutline> {
    return (await this.#obtain()).outline;
  }

  async image({ metadataSet }: Pick<ImageOptions, 'metadataSet'> = {}): Promise<Image> {
    return (await this.#obtain(metadataSet)).image();
  }

  /** Analyses or loads, and prints the warnings. */
  async #obtain(metadataSet?: string): Promise<Obtained> {
    const { obtainImage } = await import('./obtain-image.ts');
    const options = { ...this.opts<ImageOptions>(), metadataSet };
    const obtained = await obtainImage(this.buildArguments, options, this.terminal);
    this.#obtained.push(obtained);
    const { warnings, findings } = obtained.outline;
    // `check` prints its findings itself, and some of them are warnings too.
    const printedLater = new Set(this.name() === 'check' ? findings.map(({ message }) => message) : []);
    for (const warning of warnings) if (!printedLater.has(warning.message)) this.terminal.warn(warning);
    return obtained;
  }
}

/** The first format is the default. */
export function formatOption(...formats: string[]): Option {
  return new Option('--format <format>', 'what to print').choices(formats).default(formats[0]);
}

export function layerOption(): Option {
  return new Option('--layer <policy>', 'the rule for the boot layer').choices(LAYER_POLICIES).default('closure');
}
