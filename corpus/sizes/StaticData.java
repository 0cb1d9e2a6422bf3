import java.io.IOException;
import java.lang.classfile.ClassFile;
import java.lang.classfile.Opcode;
import java.lang.classfile.instruction.FieldInstruction;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

import jdk.internal.misc.Unsafe;

/**
 * Initializes the classes of the JDK that stdin names, and prints for each how many bytes the objects behind its static
 * fields take in an image heap. An object that several classes lead to counts for the first. The root certificates,
 * which the builder reads, come last.
 */
public final class StaticData {
    private static final Unsafe UNSAFE = Unsafe.getUnsafe();
    private static final int HEADER = 16;
    private static final int REFERENCE = 8;
    private static final Map<Class<?>, Integer> WIDTHS = Map.of(boolean.class, 1, byte.class, 1, char.class, 2,
            short.class, 2, int.class, 4, float.class, 4, long.class, 8, double.class, 8);
    /** The builder replaces these with objects of its own, or clears them. */
    private static final List<Class<?>> REPLACED = List.of(Class.class, ClassLoader.class, Module.class, ModuleLayer.class,
            Thread.class, ThreadGroup.class, java.lang.ref.Reference.class, java.lang.invoke.MethodHandle.class,
            java.nio.file.FileSystem.class, java.nio.file.spi.FileSystemProvider.class, jdk.internal.jimage.ImageReader.class);

    private static final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private static final ClassValue<List<Field>> INSTANCE_FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>(type.getSuperclass() == null ? List.of() : get(type.getSuperclass()));
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    fields.add(field);
                }
            }
            return fields;
        }
    };

    public static void main(String[] args) throws Exception {
        Set<String> used = fieldsReadAtRunTime();
        for (String name : new String(System.in.readAllBytes()).split("\n")) {
            try {
                measure(Class.forName(name), used);
            } catch (ClassNotFoundException | LinkageError e) {
                // It is a class of the builder, or one that cannot be initialized on this machine.
            }
        }
        var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init((KeyStore) null);
        Object certificates = ((X509TrustManager) factory.getTrustManagers()[0]).getAcceptedIssuers();
        System.out.println("sun.security.ssl.TrustStoreManager\t" + bytesBehind(certificates));
        // An initializer may have started a thread.
        System.exit(0);
    }

    /** A field that only initializers read is not in the image. */
    private static Set<String> fieldsReadAtRunTime() throws IOException {
        var fields = new HashSet<String>();
        try (var files = Files.walk(Path.of(URI.create("jrt:/")))) {
            for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
                for (var method : ClassFile.of().parse(file).methods()) {
                    if (method.methodName().equalsString("<clinit>") || method.code().isEmpty()) {
                        continue;
                    }
                    for (var element : method.code().get()) {
                        if (element instanceof FieldInstruction read && read.opcode() == Opcode.GETSTATIC) {
                            fields.add(read.owner().asInternalName().replace('/', '.') + "#" + read.name());
                        }
                    }
                }
            }
        }
        return fields;
    }

    private static void measure(Class<?> type, Set<String> used) {
        long bytes = 0;
        for (Field field : type.getDeclaredFields()) {
            if (used.contains(type.getName() + "#" + field.getName()) && !field.getType().isPrimitive()) {
                Object root = UNSAFE.getReference(UNSAFE.staticFieldBase(field), UNSAFE.staticFieldOffset(field));
                bytes += bytesBehind(root);
            }
        }
        System.out.println(type.getName() + "\t" + bytes);
    }

    private static long bytesBehind(Object root) {
        long total = 0;
        var pending = new ArrayDeque<Object>();
        offer(root, pending);
        while (!pending.isEmpty()) {
            Object object = pending.pop();
            Class<?> type = object.getClass();
            long bytes = HEADER;
            if (type.isArray()) {
                bytes += (long) Array.getLength(object) * WIDTHS.getOrDefault(type.getComponentType(), REFERENCE);
            }
            if (object instanceof Object[] elements) {
                for (Object element : elements) {
                    offer(element, pending);
                }
            }
            for (Field field : INSTANCE_FIELDS.get(type)) {
                bytes += WIDTHS.getOrDefault(field.getType(), REFERENCE);
                if (!field.getType().isPrimitive()) {
                    offer(UNSAFE.getReference(object, UNSAFE.objectFieldOffset(field)), pending);
                }
            }
            total += (bytes + 7) & ~7;
        }
        return total;
    }

    private static void offer(Object object, ArrayDeque<Object> pending) {
        if (object != null && REPLACED.stream().noneMatch(type -> type.isInstance(object)) && seen.add(object)) {
            pending.push(object);
        }
    }
}
