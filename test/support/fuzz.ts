/**
 * The parameters of a property test: `fc.assert(property, fuzz(200))`. They are fixed in `npm test`; `npm run fuzz`
 * multiplies the runs and takes a fresh seed.
 */
export function fuzz(runs = 100): { numRuns: number; seed: number } {
  return { numRuns: runs * Number(process.env.FUZZ_FACTOR ?? 1), seed: Number(process.env.FUZZ_SEED ?? 1) };
}
