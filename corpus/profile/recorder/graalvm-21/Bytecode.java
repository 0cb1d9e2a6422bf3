package preimage.recorder;

import java.lang.constant.ClassDesc;
import java.util.ArrayList;
import java.util.List;

import jdk.internal.org.objectweb.asm.ClassReader;
import jdk.internal.org.objectweb.asm.ClassVisitor;
import jdk.internal.org.objectweb.asm.MethodVisitor;
import jdk.internal.org.objectweb.asm.Opcodes;
import jdk.internal.org.objectweb.asm.Type;

/** Reads class files with the copy of ASM in JDK 21. */
final class Bytecode {
    /** For each method, in order: the constants that it loads, and its calls. */
    static List<List<Object>> methodsOf(byte[] classFile) {
        var methods = new ArrayList<List<Object>>();
        new ClassReader(classFile).accept(new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(int flags, String name, String descriptor, String signature, String[] exceptions) {
                methods.add(new ArrayList<>());
                return collectInto(methods.getLast());
            }
        }, ClassReader.SKIP_DEBUG);
        return methods;
    }

    private static MethodVisitor collectInto(List<Object> code) {
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitLdcInsn(Object value) {
                code.add(value instanceof Type type && type.getSort() == Type.OBJECT ? ClassDesc.of(type.getClassName()) : value);
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
                code.add(new UnsafeFields.Call(name));
            }
        };
    }
}
