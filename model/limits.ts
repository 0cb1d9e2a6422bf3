const MIB = 1024 * 1024;

/** What preimage refuses to go beyond, each well above real use. `docs/limits.md` describes them. */
export const LIMITS = {
  /** One file that is read whole, after decompression. */
  entryBytes: 1024 * MIB,
  /** Uncompressed bytes for each compressed one, in an entry larger than `ratioExemptBytes`. */
  compressionRatio: 200,
  ratioExemptBytes: 32 * MIB,
  /** The central directory of a ZIP file, or the index of a jimage. */
  indexBytes: 512 * MIB,
  /** Files and folders under one folder on a path. */
  folderEntries: 2_000_000,
  /** Archives within archives: a JAR in a Spring Boot JAR in a bundle is two. */
  archiveNesting: 4,
  /** `@files` that name further ones; also macros and `native-image.properties` that bring further ones. */
  argumentNesting: 16,
  /** Arguments in all, once every `@file` is expanded. */
  arguments: 100_000,
  /** Arrays and objects within one another in a JSON file. */
  jsonDepth: 64,
  /** Groups and character classes within one another in a regex. */
  regexNesting: 100,
  /** Backtracking steps of one regex for one name, and on average over all the names that it is tried on. */
  regexSteps: 10_000_000,
  regexStepsPerName: 5_000,
  /** Instructions that the interpreter runs for one class's initializer. */
  initializerSteps: 64_000_000,
  /** Instructions that it runs for all the initializers at build time together. */
  buildTimeSteps: 2_000_000_000,
  /** Calls within one another at build time. */
  buildTimeCallDepth: 300,
  /** Following the arguments of one dynamic look-up backward: expressions, calls and fields in a row, and values. */
  traceSteps: 2_000,
  preparedTraceSteps: 200,
  traceDepth: 12,
  traceNesting: 200,
  tracedValues: 256,
  /** Classes or resources that fit a name of which only a part is known. */
  matchedNames: 64,
  /** Steps of one search for the classes that reach reflection in the user's code, and in a prepared library. */
  ownFlowSteps: 5_000,
  preparedFlowSteps: 50_000,
  /** Those that a search from one prepared library takes in the others. */
  foreignFlowSteps: 2_000,
} as const;
