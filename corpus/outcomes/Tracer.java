import java.lang.classfile.*;
import java.lang.classfile.constantpool.MemberRefEntry;
import java.lang.classfile.instruction.InvokeInstruction;
import java.lang.constant.*;
import java.lang.instrument.*;
import java.lang.invoke.*;
import java.lang.reflect.*;
import java.nio.file.*;
import java.security.ProtectionDomain;
import java.util.*;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import java.util.stream.*;

/**
 * An agent that logs the dynamic accesses which classes outside the JDK make and which succeed. It wraps each call site,
 * so a caller-sensitive method still sees its real caller. A row has the kind, the type or name, the member, the call
 * site and its callers.
 */
public class Tracer implements ClassFileTransformer {
    static final int LOGGED_FRAMES = 10;
    static final ClassDesc SELF = ClassDesc.of("Tracer");
    static final MethodTypeDesc HOOK = MethodTypeDesc.ofDescriptor("(Ljava/lang/Object;[Ljava/lang/Object;Ljava/lang/String;)V");
    static final Pattern TRACED = Pattern.compile(String.join("|",
        "java/lang/Class\\.(forName|newInstance|get(Declared)?(Method|Field|Constructor)s?|getRecordComponents|getResource(AsStream)?)",
        "java/lang/Module\\.getResourceAsStream",
        ".*Loader\\.(loadClass|get(System)?Resource(s|AsStream)?|resources)",
        "java/lang/reflect/(Method\\.invoke|Constructor\\.newInstance|Proxy\\.(newProxyInstance|getProxyClass))",
        "java/lang/reflect/Field\\.[gs]et(Boolean|Byte|Char|Short|Int|Long|Float|Double)?",
        "java/lang/invoke/MethodHandles\\$Lookup\\.(find|unreflect|define)\\w*",
        "java/util/concurrent/atomic/\\w+Updater\\.newUpdater",
        "sun/misc/Unsafe\\.(objectFieldOffset|allocateInstance)",
        "java/util/ResourceBundle\\.getBundle",
        "java/beans/Introspector\\.getBeanInfo",
        "java/io/ObjectOutputStream\\.writeObject"));
    /** A member that throws has been used all the same, so these are logged before the call. */
    static final Pattern LOGGED_BEFORE = Pattern.compile("Method.invoke|Constructor.newInstance|Field.*|ObjectOutputStream.*");

    static final Map<String, String> callersByRow = new ConcurrentSkipListMap<>();
    static final ThreadLocal<Boolean> logging = ThreadLocal.withInitial(() -> false);

    public static void premain(String out, Instrumentation instrumentation) {
        instrumentation.addTransformer(new Tracer());
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                Files.write(Path.of(out), callersByRow.entrySet().stream().map(e -> e.getKey() + "\t" + e.getValue()).toList());
            } catch (java.io.IOException e) {
                throw new java.io.UncheckedIOException(e);
            }
        }));
    }

    static boolean isOutsideJdk(ClassLoader loader) {
        return loader != null && loader != ClassLoader.getPlatformClassLoader();
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
        if (!isOutsideJdk(loader) || name == null || name.startsWith("Tracer") || name.startsWith("jdk/") || name.contains("$Proxy")) {
            return null;
        }
        try {
            // Stack maps need supertypes. An optional dependency that is absent counts as a plain class.
            var resolver = ClassHierarchyResolver.ofResourceParsing(loader)
                .orElse(type -> ClassHierarchyResolver.ClassHierarchyInfo.ofClass(ConstantDescs.CD_Object));
            var files = ClassFile.of(ClassFile.ClassHierarchyResolverOption.of(resolver));
            var model = files.parse(bytes);
            for (var entry : model.constantPool()) {
                if (entry instanceof MemberRefEntry member && isTraced(member)) {
                    return files.transformClass(model, ClassTransform.transformingMethodBodies(Tracer::rewrite));
                }
            }
        } catch (Throwable t) {
            System.err.println("tracer: cannot rewrite " + name + ": " + t);
        }
        return null;
    }

    static boolean isTraced(MemberRefEntry member) {
        return TRACED.matcher(member.owner().asInternalName() + "." + member.name()).matches();
    }

    /** A library's own helper may be named like a method of a class loader. */
    static boolean isLookalike(InvokeInstruction call) {
        String owner = call.owner().asInternalName();
        return owner.endsWith("Loader") && !owner.startsWith("java/")
            && (call.opcode() == Opcode.INVOKESTATIC || !call.type().stringValue().startsWith("(Ljava/lang/String;)Ljava/"));
    }

    static void rewrite(CodeBuilder code, CodeElement element) {
        if (element instanceof InvokeInstruction call && isTraced(call.method()) && !isLookalike(call)) wrap(code, call);
        else code.with(element);
    }

    /** Keeps the arguments in new locals, and hands them to `saw` with the result. */
    static void wrap(CodeBuilder code, InvokeInstruction call) {
        var types = new ArrayList<>(call.typeSymbol().parameterList());
        if (call.opcode() != Opcode.INVOKESTATIC) types.addFirst(ConstantDescs.CD_Object);
        int[] slots = new int[types.size()];
        for (int i = slots.length - 1; i >= 0; i--) {
            slots[i] = code.allocateLocal(TypeKind.from(types.get(i)));
            code.storeLocal(TypeKind.from(types.get(i)), slots[i]);
        }
        String owner = call.owner().asInternalName();
        String api = (owner.endsWith("Loader") ? "ClassLoader" : owner.replaceAll(".*[/$]", "")) + "." + call.name();
        Runnable callHook = () -> {
            code.loadConstant(slots.length).anewarray(ConstantDescs.CD_Object);
            for (int i = 0; i < slots.length; i++) {
                if (!types.get(i).isPrimitive()) code.dup().loadConstant(i).aload(slots[i]).aastore();
            }
            code.ldc(api).invokestatic(SELF, "saw", HOOK);
        };
        boolean before = LOGGED_BEFORE.matcher(api).matches();
        if (before) {
            code.aconst_null();
            callHook.run();
        }
        for (int i = 0; i < slots.length; i++) code.loadLocal(TypeKind.from(types.get(i)), slots[i]);
        code.with(call);
        if (before) return;
        if (call.typeSymbol().returnType().isPrimitive()) code.aconst_null();
        else code.dup();
        callHook.run();
    }

    public static void saw(Object result, Object[] args, String api) {
        if (logging.get()) return;
        logging.set(true);
        try {
            classify(result, args, api);
        } catch (Throwable t) {
            System.err.println("tracer: " + api + ": " + t);
        } finally {
            logging.set(false);
        }
    }

    static void classify(Object result, Object[] args, String api) {
        String call = api.substring(api.indexOf('.') + 1);
        if (call.matches("forName|loadClass|findClass")) {
            if (result instanceof Class<?> type) log("class", type.getTypeName(), "");
        } else if (call.startsWith("define")) log("define", "", "");
        else if (api.equals("Class.newInstance")) log("constructor", nameOf(args[0]), "<init>()V");
        else if (call.matches("get(Declared)?(Method|Field|Constructor)")) logMember("lookup", (Member) result);
        else if (call.matches("get(Declared)?(Method|Field|Constructor)s|getRecordComponents")) {
            if (result instanceof Object[] members && members.length > 0) log("list", nameOf(args[0]), "");
        } else if (call.equals("getBeanInfo")) log("list", nameOf(args[0]), "");
        else if (call.matches(".*[rR]esource.*")) logResource(result, args);
        else if (call.equals("getBundle")) log("bundle", (String) args[0], "");
        else if (api.startsWith("Proxy.")) log("proxy", Stream.of((Class<?>[]) args[1]).map(Class::getName).collect(Collectors.joining(",")), "");
        else if (call.equals("writeObject")) {
            if (args[1] != null) log("serialization", args[1].getClass().getTypeName(), "");
        } else if (call.equals("allocateInstance")) log("allocate", nameOf(args[1]), "");
        else if (call.equals("newUpdater")) log("field", nameOf(args[0]), (String) args[args.length - 1]);
        else if (call.matches("find.*VarHandle")) log("field", nameOf(args[1]), (String) args[2]);
        else if (call.startsWith("find")) logUse(MethodHandles.reflectAs(Member.class, (MethodHandle) result));
        else logUse((Member) (args[0] instanceof Member ? args[0] : args[1]));
    }

    static String nameOf(Object type) {
        return ((Class<?>) type).getTypeName();
    }

    static void logResource(Object found, Object[] args) {
        if (found == null || found instanceof Enumeration<?> all && !all.hasMoreElements()) return;
        String name = (String) args[args.length - 1];
        if (args[0] instanceof Class<?> type && !name.startsWith("/") && !type.getPackageName().isEmpty()) {
            name = type.getPackageName().replace('.', '/') + "/" + name;
        }
        log("resource", name.replaceFirst("^/", ""), "");
    }

    static void logUse(Member member) {
        logMember(member instanceof Field ? "field" : member instanceof Method ? "method" : "constructor", member);
    }

    static void logMember(String kind, Member member) {
        String name = switch (member) {
            case Method m -> m.getName() + MethodType.methodType(m.getReturnType(), m.getParameterTypes()).toMethodDescriptorString();
            case Constructor<?> c -> "<init>" + MethodType.methodType(void.class, c.getParameterTypes()).toMethodDescriptorString();
            default -> member.getName();
        };
        log(kind, member.getDeclaringClass().getName(), name);
    }

    static void log(String kind, String name, String member) {
        List<String> frames = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).walk(stack -> stack
            .filter(frame -> isOutsideJdk(frame.getDeclaringClass().getClassLoader()) && !frame.getClassName().startsWith("Tracer"))
            .limit(LOGGED_FRAMES)
            .map(frame -> frame.getClassName() + "#" + frame.getMethodName() + ":" + frame.getLineNumber())
            .toList());
        callersByRow.putIfAbsent(String.join("\t", kind, name, member, frames.getFirst()), String.join(" ", frames.subList(1, frames.size())));
    }
}
