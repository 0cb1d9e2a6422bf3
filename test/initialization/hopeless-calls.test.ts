import { expect, test } from 'vitest';
import { runScenario } from '../support/scenario.ts';

const times = (count: number, make: (index: number) => string) => Array.from({ length: count }, (_, i) => make(i));

// Each call on the sink is approximated, by a survey of all its helpers. After a few users, `register` is given up.
test('initializers that share an approximation each keep their objects, and bring no others', async () => {
  const text = `args: -cp out/classes --initialize-at-build-time=early Main
-- src/early/Log.java --
package early;
public class Log {
    public static class Sink {
        Runnable last;
        void take(Runnable task) { last = task; helper0(); }
        ${times(600, (i) => `static void helper${i}() { helper${i + 1}(); }`).join('\n')}
        static void helper600() {}
    }
    public static Runnable register(Runnable task) throws Exception {
        Sink sink = (Sink) new java.io.ObjectInputStream(System.in).readObject();
        ${'sink.take(task);'.repeat(10)}
        return task;
    }
}
-- src/early/Users.java --
package early;
public class Users {
    ${times(
      8,
      (i) => `public static class User${i} implements Runnable {
        public static Runnable task;
        static { try { task = Log.register(new User${i}()); } catch (Exception e) {} }
        public void run() {}
    }`,
    ).join('\n')}
}
-- src/Main.java --
public class Main {
    public static void main(String[] args) { ${times(7, (i) => `early.Users.User${i}.task.run();`).join(' ')} }
}
-- expect --
${times(7, (i) => `+ method early.Users$User${i}#run`).join('\n')}
- class early.Users$User7
`;
  expect(await runScenario('hopeless-calls', text)).toEqual([]);
});
