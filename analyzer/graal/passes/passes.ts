/**
 * What the builder's compiler does to a method before the analysis sees it. Each file names the phase of Graal that it
 * stands for, so that a new release of GraalVM can be checked against this list.
 */
import type { Release } from '../../../model/release.ts';
import { type BuildRequest, flagOption } from '../../../model/request.ts';
import type { Emitter } from '../../pointsto/translation/emitter.ts';
import type { Pass } from '../../pointsto/translation/pass.ts';
import type { PassFactory } from '../../pointsto/translation/translator.ts';
import type { FieldHandles } from '../plugins/dynamic/field-handles.ts';
import { canonicalizer } from './canonicalizer.ts';
import { conditionalMove } from './conditional-move.ts';
import { constantFoldLoadField } from './constant-fold-load-field.ts';
import { enumSwitch } from './enum-switch.ts';
import { exceptionEdges } from './exception-edges.ts';
import { ifToSwitch } from './if-to-switch.ts';
import { inlineBeforeAnalysis } from './inline-before-analysis.ts';
import { invocationPlugins } from './invocation-plugins.ts';
import { parsedFields } from './parsed-fields.ts';
import { readElimination } from './read-elimination.ts';
import { varHandleAccess } from './var-handle-access.ts';

interface PassEntry {
  readonly create: (emitter: Emitter, handles: FieldHandles, release: Release) => Pass;
  /** For a pass that only some releases have. */
  readonly isIn?: (release: Release) => boolean;
  /** The builder's option that turns it off, as in `-H:-InlineBeforeAnalysis`. */
  readonly option?: string;
}

/** Where two have a rule for the same instruction, the earlier one is asked first. */
const PASSES = {
  canonicalizer: { create: canonicalizer },
  'var-handle-access': { create: varHandleAccess },
  'constant-fold-load-field': { create: constantFoldLoadField },
  'enum-switch': { create: enumSwitch },
  'invocation-plugins': { create: invocationPlugins },
  'exception-edges': { create: exceptionEdges },
  'inline-before-analysis': {
    create: (emitter, _, release) => inlineBeforeAnalysis(emitter, release.reachesParsedFields),
    option: 'InlineBeforeAnalysis',
  },
  'parsed-fields': { create: parsedFields, isIn: (release) => release.reachesParsedFields },
  'if-to-switch': { create: ifToSwitch },
  'conditional-move': { create: conditionalMove },
  'read-elimination': { create: readElimination, option: 'EscapeAnalysisBeforeAnalysis' },
} satisfies Record<string, PassEntry>;

export type PassName = keyof typeof PASSES;

export const PASS_NAMES = Object.keys(PASSES) as PassName[];

export function passesFor(
  request: Pick<BuildRequest, 'options' | 'release'>,
  handles: FieldHandles,
  disabled: readonly PassName[] = [],
): PassFactory[] {
  return Object.entries<PassEntry>(PASSES)
    .filter(
      ([name, { option }]) => !disabled.some((it) => it === name) && (!option || flagOption(request, option, true)),
    )
    .filter(([, { isIn }]) => isIn?.(request.release) ?? true)
    .map(
      ([, { create }]) =>
        (emitter) =>
          create(emitter, handles, request.release),
    );
}
