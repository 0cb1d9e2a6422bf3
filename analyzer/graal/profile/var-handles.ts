/**
 * An access through a constant `VarHandle` is compiled to the access itself, and the handle stays out of the image.
 * Any other goes through the JDK's guard methods, which end in a reflective call.
 */
import { ANYTHING, type HeapObject, opaqueObject } from '../../jvm/constants.ts';
import type { CallModel, Fact, Listener } from '../../pointsto/listener.ts';
import type { Build } from '../build.ts';
import { foldedAt } from '../plugins/dynamic/provenance.ts';

const ORDERS = ['', 'Acquire', 'Release'];
const UPDATES = [
  'compareAndExchange',
  'getAndSet',
  'getAndAdd',
  'getAndBitwiseAnd',
  'getAndBitwiseOr',
  'getAndBitwiseXor',
];
const ACCESS_MODES = [
  ...['get', 'set'].flatMap((mode) => ['', 'Volatile', 'Opaque'].map((order) => mode + order)),
  ...['getAcquire', 'setRelease', 'compareAndSet', 'weakCompareAndSetPlain'],
  ...['weakCompareAndSet', ...UPDATES].flatMap((mode) => ORDERS.map((order) => mode + order)),
];

/** There is one for each shape of access, and all lead to the same code. */
const TYPICAL_GUARD = 'java.lang.invoke.VarHandleGuards#guard_L_L';

export function varHandleListener({ hierarchy }: Build): Listener {
  /** What linking a call site leaves behind for the guard. */
  let described: HeapObject | undefined;
  const access: CallModel = (call) => {
    const [handle] = call.arguments;
    const facts = (): Fact[] => {
      if (typeof handle === 'object' && handle && 'contentsOf' in handle) {
        return [{ kind: 'reachable', type: handle.type, ...foldedAt(call) }];
      }
      const method = hierarchy.findMethod(TYPICAL_GUARD);
      const reason = { kind: 'implied', detail: 'the code uses a VarHandle that is not a constant' } as const;
      const descriptor = hierarchy.find('java.lang.invoke.VarHandle$AccessDescriptor');
      if (!method || !descriptor) return [];
      described ??= opaqueObject(descriptor);
      return [{ kind: 'invoked', method, arguments: [undefined, undefined, [described]], reason }];
    };
    return { kind: 'returns', value: ANYTHING, facts };
  };
  return { calls: { 'java.lang.invoke.VarHandle': { [ACCESS_MODES.join(' ')]: access } } };
}
