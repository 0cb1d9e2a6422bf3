/**
 * The whole pipeline, a function for each stage:
 *
 *     arguments -> BuildRequest -> Program -> points-to fixed point -> contents -> findings -> explanations
 *                  `------------------- solve -------------------'    `---- outlineOf ----'    `- explain -'
 *
 * The stages after `solve` still read class files, so the caller keeps the archives open until it has what it needs.
 */
import { type Diagnostic, InputError } from '../model/diagnostic.ts';
import type { Image, ImageOutline } from '../model/image.ts';
import type { Removal } from '../model/removal.ts';
import type { BuildRequest } from '../model/request.ts';
import { metNeedsOf } from './findings/demands/met.ts';
import { findingsOf } from './findings/findings.ts';
import { inspect } from './findings/inspection.ts';
import { type Amendment, amendedRequest } from './graal/amendment.ts';
import type { Build, Refusal } from './graal/build.ts';
import { createClassFiles, type ParsedClasses } from './graal/class-files.ts';
import { createBuilder } from './graal/listeners.ts';
import { type PassName, passesFor } from './graal/passes/passes.ts';
import { createFieldHandles } from './graal/plugins/dynamic/field-handles.ts';
import { omissions } from './graal/plugins/omissions.ts';
import { createSubstitutions } from './graal/plugins/substitutions/substitutions.ts';
import { withBuilderClasses } from './graal/profile/builder-classes.ts';
import { loadProfile } from './graal/profile/profile.ts';
import { createVerification } from './graal/verification.ts';
import type { Analysis } from './image/analysis.ts';
import { codeOrderOf } from './image/code-facts.ts';
import { contentsOf } from './image/contents.ts';
import { derivationsOf } from './image/derivations.ts';
import { unreachableElementsOf } from './image/unreachable.ts';
import { type Archives, createArchives } from './input/archive/archives.ts';
import { openProgram } from './input/modules/open-program.ts';
import { type RequestOptions, readRequest } from './input/request/read-request.ts';
import { programWithout } from './input/what-if/program.ts';
import { Hierarchy } from './jvm/hierarchy.ts';
import { createEngine } from './pointsto/fixed-point.ts';
import type { Random } from './pointsto/worklist.ts';

export interface AnalyzeOptions extends Omit<RequestOptions, 'archives'> {
  /** Gets a few words now and then on how far the work is. */
  readonly progress?: (text: string) => void;
  /** Shuffles the worklists, which must change nothing. */
  readonly random?: Random;
  /** Passes to switch off, to see what each contributes. */
  readonly disabledPasses?: readonly PassName[];
  /** Lets several analyses in one process share the classes that they parse and lift. */
  readonly parsedClasses?: ParsedClasses;
  /** What to leave out of the inputs, for a what-if. */
  readonly without?: readonly Removal[];
}

/** Predicts the image that `native-image` builds from these arguments. Throws an `InputError` if it cannot. */
export async function analyze(args: readonly string[], options: AnalyzeOptions = {}): Promise<Image> {
  const archives = createArchives();
  try {
    const analysis = await solve(args, archives, options);
    return explain(analysis, outlineOf(analysis));
  } finally {
    archives.close();
  }
}

/** Reads the inputs, and runs the points-to analysis to its fixed point. */
export async function solve(args: readonly string[], archives: Archives, options: AnalyzeOptions): Promise<Analysis> {
  const remarks: Diagnostic[] = [];
  try {
    options.progress?.('reading the configuration');
    const request = await readRequest(args, { ...options, archives });
    remarks.push(...request.warnings);
    return solveRequest(request, archives, remarks, options);
  } catch (error) {
    // A mistyped option or a missing path is often the cause of the error.
    throw error instanceof InputError ? error.withWarnings(remarks) : error;
  }
}

/** Adds metadata and options, and solves on. The solver is shared, so `analysis` must not be used afterwards. */
export function resume(analysis: Analysis, amendment: Amendment): Analysis {
  const { build, builder, fixedPoint } = analysis;
  const request = amendedRequest(build.request, amendment);
  return { ...analysis, build: { ...build, request }, fixedPoint: fixedPoint.resume(builder.amend(amendment)) };
}

/** What the image holds, and what will fail. */
export function outlineOf(analysis: Analysis): ImageOutline {
  const contents = contentsOf(analysis);
  const inspection = inspect(analysis, contents);
  return { ...contents, findings: findingsOf(inspection), needs: metNeedsOf(inspection) };
}

/** Adds why each thing is in the image or out of it. Lists and counts do without. */
export function explain(analysis: Analysis, outline: ImageOutline): Image {
  const order = codeOrderOf(analysis.fixedPoint);
  return {
    ...outline,
    registrations: analysis.builder.registries.registrations(),
    derivations: derivationsOf(analysis, order, outline),
    misses: unreachableElementsOf(analysis, order, outline.resources),
  };
}

function solveRequest(
  request: BuildRequest,
  archives: Archives,
  remarks: Diagnostic[],
  options: AnalyzeOptions,
): Analysis {
  const gaps: Diagnostic[] = [...request.gaps];
  const warn = (diagnostic: Diagnostic): void => void remarks.push(diagnostic);
  const gap = (diagnostic: Diagnostic): void => void gaps.push(diagnostic);
  const refusals: Refusal[] = [];
  const refuse = (refusal: Refusal): void => {
    refusals.push(refusal);
    warn(refusal.diagnostic);
  };
  const profile = loadProfile(request.release.graalvm);
  const opened = openProgram(request, { archives, warn, jdk: options.jdk, env: options.env });
  const { without = [] } = options;
  const program = programWithout(opened, without);
  gaps.push(...program.gaps);

  const classFiles = createClassFiles(program, warn, options.parsedClasses);
  const { source, deletions } = createSubstitutions(program, classFiles, { warn, gap, refuse });
  const hierarchy = new Hierarchy(
    withBuilderClasses(source, profile),
    createVerification(program, classFiles),
    program.access,
  );
  const handles = createFieldHandles(hierarchy, !options.disabledPasses?.includes('var-handle-access'));
  const engine = createEngine(hierarchy, {
    passes: passesFor(request, handles, options.disabledPasses),
    predicates: request.release.predicates,
    onMalformed: (method, error) => classFiles.reportMalformed(method.owner.name, `the code of ${method}`, error),
    onProgress: (methods) => options.progress?.(`analysing: ${methods} methods`),
    random: options.random,
  });
  const build: Build = {
    request: program.request,
    program,
    hierarchy,
    deletions,
    discoveries: engine.discoveries,
    warn,
    gap,
    refuse,
  };
  const builder = createBuilder(build, profile, handles);
  const fixedPoint = engine.solve([omissions(without), ...builder.listeners]);
  options.progress?.('making the image');
  return { build, profile, builder, engine, fixedPoint, warnings: remarks, gaps, refusals };
}
