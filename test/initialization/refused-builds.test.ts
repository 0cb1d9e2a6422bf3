import { expect, test } from 'vitest';
import { outlineCase } from '../support/analyze.ts';
import { buildInline } from '../support/cases.ts';

const PROGRAM = `maven: ch.qos.logback:logback-classic:1.5.18 org.slf4j:slf4j-jdk-platform-logging:2.0.17
args: -cp out/classes:out/jars/*:lib/* --initialize-at-build-time=app.Codec,early app.Main
-- src/app/Codec.java --
package app;
public class Codec {
    private static final org.slf4j.Logger LOG = org.slf4j.LoggerFactory.getLogger(Codec.class);
    static void encode(String text) { LOG.info("encoding {}", text); }
}
-- jars/chatty-1.0/chatty/Client.java --
package chatty;
public class Client {
    public static final Object FIRST = new quiet.Sink();
    public static class Pool { public static final Object SECOND = new quiet.Sink(); }
    public static class Limits { public static int most = Integer.parseInt("many"); }
}
-- jars/chatty-1.0/META-INF/native-image/chatty/native-image.properties --
Args = --initialize-at-build-time=chatty
-- jars/chatty-1.0/quiet/Sink.java --
package quiet;
public class Sink {}
-- src/early/Choices.java --
package early;
import app.Late;
public class Choices {
    static final boolean LUCKY = System.getenv("LUCKY") != null;
    public static class Box { public final Object content; Box(Object content) { this.content = content; } }
    public static final Object EITHER = LUCKY ? new Late() : new Late() {};
    public static final Object PERHAPS = LUCKY ? new Late() : null;
    public static final Object HARMLESS_TOO = LUCKY ? new Late() : "text";
    public static final Box BOXED = LUCKY ? new Box(new Late()) : new Box(new Late());
    public static final Object DEFAULTED = orDefault(LUCKY ? new Late() : null);
    public static final Object BUFFER = java.nio.ByteBuffer.allocateDirect(8), EMPTY = java.nio.ByteBuffer.allocateDirect(0);
    static Object orDefault(Object given) { return given != null ? given : new Late(); }
}
-- src/early/Jni.java --
package early;
public class Jni {
    static native int probe();
    static class Library { static { System.loadLibrary("probe"); } static void load() {} }
    public static class Careful { static { Library.load(); } public static int value = probe(); }
    public static class Hasty { public static int value = probe(); }
}
-- src/app/Late.java --
package app;
public class Late {}
-- src/app/Main.java --
package app;
import static early.Choices.*;
public class Main {
    public static void main(String[] args) {
        Codec.encode("x");
        System.out.println(early.Jni.Careful.value + early.Jni.Hasty.value);
        System.getLogger("app").log(System.Logger.Level.INFO, "starting");
        System.out.println(java.util.Arrays.asList(EITHER, PERHAPS, HARMLESS_TOO, BOXED.content, DEFAULTED, BUFFER, EMPTY));
        System.out.println(java.util.Arrays.asList(chatty.Client.FIRST, chatty.Client.Pool.SECOND, chatty.Client.Limits.most));
    }
}
`;

const FAILING_INITIALIZER = { id: 'initializer-fails', subject: 'chatty.Client$Limits' };

test('an object that the image cannot hold is an error where it is sure to be there', async () => {
  const { findings } = await outlineCase(await buildInline(PROGRAM));
  const inHeap = findings.filter(({ id }) => id === 'heap-object');
  expect(inHeap.map(({ severity, subject }) => `${severity} ${subject}`)).toEqual([
    'error app.Codec#LOG ch.qos.logback.classic.Logger',
    'error chatty.Client#FIRST quiet.Sink',
    'error early.Choices#BOXED app.Late',
    'error early.Choices#BUFFER java.nio.DirectByteBuffer',
    'error early.Choices#DEFAULTED app.Late',
    'error early.Choices#EITHER early.Choices$1',
    'warning early.Choices#PERHAPS app.Late',
    'error jdk.internal.logger.LazyLoggers#provider org.slf4j.jdk.platform.logging.SLF4JSystemLoggerFinder',
  ]);

  expect(findings.filter(({ id }) => id === 'initializer-fails')).toMatchObject([
    { ...FAILING_INITIALIZER, severity: 'error' },
    // It fails unless the builder happens to initialize Careful first.
    { subject: 'early.Jni$Hasty', severity: 'warning' },
  ]);

  // The builder would refuse an option that names the class for run time as well.
  expect(inHeap[0].fix).toContain('remove app.Codec from --initialize-at-build-time');
  expect(inHeap[1].message).toContain('So does 1 more field');
  expect(inHeap[1].fix).toContain('--initialize-at-run-time=chatty;');
});

test('a logger is an error even where its configuration file cannot be interpreted', async () => {
  const configured = `${PROGRAM}-- src/logback.xml --\n<configuration><root level="info"/></configuration>\n`;
  const { findings, gaps } = await outlineCase(await buildInline(configured));
  expect(gaps.map(({ id }) => id)).toContain('initializer-estimated');
  // With a heap that is an estimate, a class of a library is not sure to be reachable.
  expect(findings).toContainEqual(expect.objectContaining({ ...FAILING_INITIALIZER, severity: 'warning' }));
  expect(findings.filter(({ subject }) => subject.startsWith('app.Codec#LOG '))).toMatchObject([
    { id: 'heap-object', severity: 'error', subject: 'app.Codec#LOG ch.qos.logback.classic.Logger' },
  ]);
});
