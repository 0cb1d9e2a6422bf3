package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import com.oracle.graal.pointsto.heap.ImageHeapConstant;
import com.oracle.graal.pointsto.heap.ImageHeapInstance;
import com.oracle.graal.pointsto.heap.ImageHeapObjectArray;
import com.oracle.graal.pointsto.meta.AnalysisField;
import com.oracle.graal.pointsto.meta.AnalysisType;
import com.oracle.svm.core.annotate.Delete;
import com.oracle.svm.core.annotate.InjectAccessors;

import jdk.vm.ci.meta.JavaConstant;
import jdk.vm.ci.meta.JavaKind;
import jdk.vm.ci.meta.ResolvedJavaField;

/** Writes down objects as the builder would put them in an image: with its replacements and recomputed fields. */
final class Heap {
    private static final int LONGEST_STRING = 100;

    private final Jdk jdk;
    private final Records out;
    private final Set<ImageHeapConstant> baseImage;
    private final Map<ImageHeapConstant, Integer> ids = new HashMap<>();
    private final ArrayDeque<ImageHeapConstant> unwritten = new ArrayDeque<>();
    /** The objects of the builder's own classes. Their fields are read only when its code is seen to load them. */
    final List<ImageHeapInstance> builderObjects = new ArrayList<>();
    final Set<AnalysisType> types = new LinkedHashSet<>();

    Heap(Jdk jdk, Records out, List<ImageHeapConstant> baseImage) {
        this.jdk = jdk;
        this.out = out;
        this.baseImage = Set.copyOf(baseImage);
        baseImage.forEach(this::valueOf);
    }

    Object valueOfHosted(Object object) {
        return valueOf(Release.constantOf(jdk, object));
    }

    Object valueOf(JavaConstant constant) {
        if (constant == null) {
            return Values.ANYTHING;
        }
        if (constant.getJavaKind().isNumericInteger()) {
            return Values.number(constant.asLong());
        }
        if (constant.getJavaKind() == JavaKind.Boolean) {
            return constant.asInt();
        }
        if (!(Release.inHeap(jdk, constant) instanceof ImageHeapConstant object) || typeOf(object) == null) {
            return constant.isNull() ? null : Values.ANYTHING;
        }
        switch (typeOf(object).toClassName()) {
            case "java.lang.String":
                String text = hosted(object) instanceof String string ? string : null;
                return text == null || text.length() > LONGEST_STRING ? Values.any(typeOf(object), true) : "'" + text;
            case "java.lang.Class":
                return "#" + name(jdk.analysis.getConstantReflectionProvider().asJavaType(object));
            default:
                return "@" + ids.computeIfAbsent(object, key -> {
                    unwritten.add(key);
                    return ids.size();
                });
        }
    }

    /** Empty for a field that the builder deletes. The receiver is null for a static field. */
    List<Object> contentsOf(AnalysisField field, ImageHeapInstance receiver) {
        var contents = new ArrayList<>();
        try {
            if (field.isAnnotationPresent(Delete.class)) {
                return contents;
            }
            // The builder does not trust a recomputed primitive, unless it folds it.
            boolean untrusted = field.getJavaKind().isPrimitive() && !field.isFinal() && Release.isRecomputed(field);
            if (untrusted || field.isAnnotationPresent(InjectAccessors.class) || !Release.isAvailable(jdk, field)) {
                contents.add(Values.ANYTHING);
            } else if (receiver == null) {
                contents.add(valueOf(Release.staticValueOf(jdk, field)));
            } else {
                Release.prepareToRead(receiver);
                contents.add(valueOf(receiver.readFieldValue(field)));
            }
        } catch (RuntimeException | Error refused) {
            // A build that read this field would fail, as for an object that may not be in an image.
            out.refusal(name(field), refused);
            contents.add(Values.ANYTHING);
        }
        return contents;
    }

    /** Writes every object that has been mentioned so far, and what lies behind it. */
    void walk() {
        for (ImageHeapConstant object; (object = unwritten.poll()) != null;) {
            types.add(typeOf(object));
            out.write("object", "id", ids.get(object), "type", name(typeOf(object)), "baseImage", baseImage.contains(object),
                    "fields", object instanceof ImageHeapInstance instance ? fieldsOf(instance) : null,
                    "elements", object instanceof ImageHeapObjectArray array ? elementsOf(array) : null,
                    "invokes", executableOf(hosted(object)));
        }
    }

    private Map<String, Object> fieldsOf(ImageHeapInstance object) {
        var fields = new LinkedHashMap<String, Object>();
        AnalysisType type = typeOf(object);
        boolean generated = jdk.generates(type);
        if (!generated && !jdk.has(type)) {
            builderObjects.add(object);
        }
        try {
            for (ResolvedJavaField field : type.getInstanceFields(true)) {
                if (generated || jdk.has((AnalysisField) field)) {
                    fields.put(name(field), contentsOf((AnalysisField) field, object));
                }
            }
        } catch (RuntimeException | Error refused) {
            fields.clear();
        }
        return fields;
    }

    private Set<Object> elementsOf(ImageHeapObjectArray array) {
        var elements = new LinkedHashSet<>();
        for (int i = 0; i < array.getLength(); i++) {
            try {
                Release.prepareToRead(array);
                elements.add(valueOf(array.readElementValue(i)));
            } catch (RuntimeException | Error refused) {
                elements.add(Values.ANYTHING);
            }
        }
        return elements;
    }

    /** A reflective object in the heap, or the target of a method handle, makes its method invocable. */
    private String executableOf(Object object) {
        try {
            if (object instanceof Executable executable) {
                return name(jdk.access.getMetaAccess().lookupJavaMethod(executable));
            }
            if (object instanceof Member member && member.getClass().getName().equals("java.lang.invoke.MemberName")
                    && Peek.field(member, "type") instanceof MethodType type) {
                return member.getDeclaringClass().getName() + "#" + member.getName() + type.toMethodDescriptorString();
            }
            return null;
        } catch (RuntimeException | Error refused) {
            return null;
        }
    }

    /** Null for an object that the builder refuses to put in an image. */
    AnalysisType typeOf(ImageHeapConstant object) {
        return Release.typeOf(jdk, object);
    }

    private Object hosted(ImageHeapConstant object) {
        return object.isBackedByHostedObject() ? jdk.analysis.getSnippetReflectionProvider().asObject(Object.class, Release.hostedOf(object)) : null;
    }
}
