import type { AnalyzeWithout } from '../analyzer/queries/cut.ts';
import { InputError } from '../model/diagnostic.ts';
import type { Image } from '../model/image.ts';
import { parsedClasses } from './parsed-classes.ts';
import type { Terminal } from './terminal.ts';

/** An Image remembers what it was made from, so a what-if works from a saved one for as long as its inputs are there. */
export function analyzerFor({ build, configuration }: Image, { env, progress }: Terminal): AnalyzeWithout {
  const { arguments: args, workingDirectory: cwd } = build;
  const { graalvm, project, metadataRepository } = configuration;
  return async (without, added = []) => {
    const { analyze } = await import('../analyzer/analyze.ts');
    const again = (text: string): void => progress(`Once more, ${text}`);
    const options = { cwd, env, jdk: build.jdk.home, graalvm, project, metadataRepository, without, progress: again };
    return analyze([...added, ...args], { ...options, parsedClasses }).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      // The first analysis went through, so the fault's own fix would send the user the wrong way.
      const message = `The what-if cannot be analysed: ${error.faults[0].message}`;
      const fix = 'Take out less. With --from, the inputs must still be where they were.';
      throw new InputError({ id: 'what-if-failed', message, fix });
    });
  };
}
