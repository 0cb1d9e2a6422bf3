package preimage.recorder;

import java.lang.reflect.Field;

import com.oracle.svm.util.ReflectionUtil;

/** Access to the private fields of the builder's objects. */
final class Peek {
    @SuppressWarnings("unchecked")
    static <T> T field(Object owner, String name) {
        try {
            return (T) find(owner, name).get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    static void set(Object owner, String name, Object value) {
        try {
            find(owner, name).set(owner, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The owner is an object, or the class of a static field. */
    private static Field find(Object owner, String name) {
        for (Class<?> type = owner instanceof Class<?> c ? c : owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name)) {
                    return ReflectionUtil.lookupField(type, name);
                }
            }
        }
        throw new IllegalStateException("This builder has no field " + name + " in " + owner.getClass());
    }
}
