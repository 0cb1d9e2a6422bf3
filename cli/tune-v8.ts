/**
 * An analysis is over in seconds, so it gains more from V8 optimizing many functions soon than a few deeply.
 * It is told to inline only small functions, such as the accessors of the IR.
 *
 * The compiler may be at work on another thread. It reads these two flags once for each decision, so a change does no harm. It
 * reads other flags twice, `--max-inlined-bytecode-size` among them, and aborts the process if the two readings differ.
 */
export async function tuneV8(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=0');
  setFlagsFromString('--max-inlined-bytecode-size-small=75');
}
