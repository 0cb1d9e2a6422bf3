/** What changes the size of an executable, and is not modelled. */
import type { BuildRequest } from '../../../model/request.ts';
import { agreeing, listed } from '../../../model/wording.ts';

/** Options of the builder, each with the value that the fitted builds had. An empty one is no value that can be given. */
const FITTED_OPTIONS = new Map(
  `Optimize=2 SupportedGCs=serial UseSerialGC=true UseG1GC=false UseEpsilonGC=false GenerateDebugInfo=0
  SourceLevelDebug=false SharedLibrary=false StaticExecutable=false StaticExecutableWithDynamicLibC=false UseLibC=glibc
  TargetPlatform=linux-amd64 CompilerBackend=lir UseCompressedReferences=false AOTInline=true AOTTrivialInline=true
  MaxNodesInTrivialMethod=20 MaxNodesInTrivialLeafMethod=40 MaxInvokesInTrivialMethod=1 CodeAlignment= OutlineWriteBarriers=
  DeleteLocalSymbols=true RemoveUnusedSymbols=true StripDebugInfo=true StackTrace=true IncludeMethodData=false
  IncludeNodeSourcePositions=false RelativeCodePointers=false LocalizationCompressBundles= LocalizationOptimizedMode=false
  EnableMonitoringFeatures= AllowVMInspection=false RuntimeClassLoading=false LayerCreate= LayerUse=`
    .split(/\s+/)
    .map((setting) => setting.split('=') as [string, string]),
);
/** The launcher of Oracle GraalVM acts on these itself. */
const LAUNCHER_OPTIONS = /^--(pgo|enable-sbom)/;

interface Versions {
  readonly builder: string;
  /** The feature version. */
  readonly jdk: number;
}

export function sizeCaveats({ options, settings }: BuildRequest, actual: Versions, fittedBuilder: string): string[] {
  const latest = new Map(options.map((option) => [option.name, option]));
  const unfitted = [
    ...[...latest.values()]
      .filter(({ name, value }) => (FITTED_OPTIONS.get(name) ?? value) !== value)
      .map(({ name, value, place }) => place.argument ?? `-H:${name}=${value}`),
    ...settings.map(({ argument }) => argument).filter((argument) => LAUNCHER_OPTIONS.test(argument)),
  ];
  const caveats: string[] = [];
  if (unfitted.length > 0) {
    const changes = agreeing(unfitted.length, 'changes', 'change');
    caveats.push(`${listed(unfitted, Number.POSITIVE_INFINITY)} ${changes} the size in a way that is not modelled.`);
  }
  if (actual.builder !== fittedBuilder) {
    caveats.push(`The model has no fit for GraalVM ${actual.builder}, so the error may be larger.`);
  } else if (actual.jdk !== Number.parseInt(fittedBuilder, 10)) {
    caveats.push(`The model has no fit for JDK ${actual.jdk}, so the error may be larger.`);
  }
  return caveats;
}
