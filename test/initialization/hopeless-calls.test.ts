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
+ gap initializer-estimated *early.Users$User0, early.Users$User1 and early.Users$User2 *
`;
  expect(await runScenario('hopeless-calls', text)).toEqual([]);
});

test('an approximated call that logs does not make the state of the logging library unknown', async () => {
  const text = `maven: org.slf4j:slf4j-api:2.0.17
args: -cp out/classes:lib/* --initialize-at-build-time Main
-- src/Main.java --
import org.slf4j.*;
public class Main {
    static class Task implements Runnable { public void run() { LoggerFactory.getLogger("task").info("running"); } }
    static class Quiet implements Runnable { public void run() {} }
    static class Loud implements Runnable { public void run() {} }
    static final Runnable CHOSEN;
    static {
        LoggerFactory.getLogger("first");
        (System.nanoTime() > 0 ? new Task() : (Runnable) System.getProperties().get(System.getenv("TASK"))).run();
        CHOSEN = LoggerFactory.getLogger("second").isInfoEnabled() ? new Loud() : new Quiet();
    }
    public static void main(String[] args) { CHOSEN.run(); }
}
-- expect --
+ method Main$Quiet#run
- class Main$Loud
`;
  expect(await runScenario('approximated-logging', text)).toEqual([]);
});

// Each spender makes approximated calls until its budget is gone, and together they spend the one that they share.
test('the initializers that come after the budget is spent keep their objects, and bring no others', async () => {
  const text = `args: -cp out/classes --initialize-at-build-time=early Main
-- src/early/Spenders.java --
package early;
public class Spenders {
    ${times(40, (i) => `static class S${i} { static int size; static { for (int i = 0; i < 9999; i++) System.gc(); } }`).join('\n')}
    static int spend() { return ${times(40, (i) => `S${i}.size`).join(' + ')}; }
}
-- src/early/Registry.java --
package early;
public class Registry {
    public static class Slot { public Runnable task; }
    public static class First implements Runnable { public void run() {} }
    public static class Second implements Runnable { public void run() {} }
    public static class Own implements Runnable { public void run() {} }
    public static class Unused implements Runnable { public void run() {} }
    public static final Slot SLOT = new Slot();
    public static class Spent {
        public static Runnable task = new First();
        static { Spenders.spend(); }
    }
    public static class Late {
        public static Runnable task = new Own();
        static { SLOT.task = new Second(); }
    }
}
-- src/Main.java --
import early.Registry;
public class Main {
    public static void main(String[] args) {
        if (Registry.SLOT.task != null) Registry.SLOT.task.run();
        Registry.Spent.task.run();
        Registry.Late.task.run();
    }
}
-- expect --
+ method early.Registry$First#run
+ method early.Registry$Second#run
+ method early.Registry$Own#run
- class early.Registry$Unused
+ gap initializer-estimated *early.Registry$Late*
`;
  expect(await runScenario('spent-budget', text)).toEqual([]);
});
