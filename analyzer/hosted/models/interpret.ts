import { execute } from '../execute.ts';
import type { Model } from './model.ts';

/** Runs the JDK's code of a method whose class is otherwise not interpreted. */
export const interpret: Model = (machine, args, method) => {
  const code = machine.codeOf(method);
  return code && execute(machine, method, code, args);
};
