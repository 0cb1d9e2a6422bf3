package preimage.recorder;

import static preimage.recorder.Jdk.name;

import jdk.vm.ci.meta.JavaType;

/** Values are null, numbers, and strings whose first character tells their kind. recording.ts lists the kinds. */
final class Values {
    static final String ANYTHING = "*";
    private static final long LARGEST_EXACT = (1L << 53) - 1;

    static Object number(long value) {
        return value >= -LARGEST_EXACT && value <= LARGEST_EXACT ? value : ANYTHING;
    }

    static String any(JavaType type, boolean exact) {
        return (exact ? "=" : "<") + name(type);
    }
}
