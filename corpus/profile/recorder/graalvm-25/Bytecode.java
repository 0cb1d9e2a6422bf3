package preimage.recorder;

import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeElement;
import java.lang.classfile.instruction.ConstantInstruction;
import java.lang.classfile.instruction.InvokeInstruction;
import java.util.List;
import java.util.stream.Stream;

/** Reads class files with the JDK's own API. */
final class Bytecode {
    /** For each method, in order: the constants that it loads, and its calls. */
    static List<List<Object>> methodsOf(byte[] classFile) {
        return ClassFile.of().parse(classFile).methods().stream().flatMap(method -> method.code().stream())
                .map(code -> code.elementStream().flatMap(Bytecode::describe).toList()).toList();
    }

    private static Stream<Object> describe(CodeElement element) {
        return switch (element) {
            case ConstantInstruction constant -> Stream.ofNullable(constant.constantValue());
            case InvokeInstruction call -> Stream.of(new UnsafeFields.Call(call.name().stringValue()));
            default -> Stream.empty();
        };
    }
}
