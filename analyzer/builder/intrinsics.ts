/** Methods of the JDK that the builder's compiler knows, and treats as the instructions that they amount to. */
import type { Constant } from '../flow/constants.ts';
import { JavaType } from '../flow/hierarchy/types.ts';
import type { CallModel, Listener } from '../flow/listener.ts';

export function intrinsics(): Listener {
  return {
    calls: {
      'java.lang.Class#isArray': ofClass((type) => type.component !== undefined),
      'java.lang.Class#isInterface': ofClass((type) => type.isInterface),
      'java.lang.Class#isPrimitive': ofClass((type) => type.isPrimitive),
      'java.lang.Class#isAssignableFrom': ofClass((type, other) =>
        other instanceof JavaType ? other.isSubtypeOf(type) : undefined,
      ),
    },
  };
}

function ofClass(ask: (type: JavaType, argument: unknown) => boolean | undefined): CallModel {
  return ({ arguments: [type, argument] }) => {
    const answer = type instanceof JavaType ? ask(type, argument) : undefined;
    const value: Constant = Number(answer);
    return answer === undefined ? undefined : { kind: 'returns', value };
  };
}
