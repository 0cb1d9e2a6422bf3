package preimage.recorder;

import static preimage.recorder.Jdk.name;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.security.Provider;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

import org.graalvm.nativeimage.ImageSingletons;
import org.graalvm.nativeimage.hosted.Feature.DuringAnalysisAccess;
import org.graalvm.nativeimage.impl.ConfigurationCondition;
import org.graalvm.nativeimage.impl.RuntimeJNIAccessSupport;
import org.graalvm.nativeimage.impl.RuntimeProxyCreationSupport;
import org.graalvm.nativeimage.impl.RuntimeReflectionSupport;
import org.graalvm.nativeimage.impl.RuntimeResourceSupport;
import org.graalvm.nativeimage.impl.RuntimeSerializationSupport;

import com.oracle.graal.pointsto.meta.AnalysisElement;
import com.oracle.graal.pointsto.meta.AnalysisMethod;
import com.oracle.graal.pointsto.util.GraalAccess;
import com.oracle.svm.core.jdk.JNIRegistrationUtil;
import com.oracle.svm.hosted.FeatureImpl.DuringAnalysisAccessImpl;
import com.oracle.svm.hosted.ImageSingletonsSupportImpl.HostedManagement;
import com.oracle.svm.hosted.SecurityServicesFeature;

import sun.security.jca.ProviderList;

/** Runs each of the builder's reachability handlers that the empty program did not, and notes what it registers. */
final class Triggers {
    private static final List<Class<?>> REGISTRIES = List.of(RuntimeReflectionSupport.class, RuntimeJNIAccessSupport.class,
            RuntimeResourceSupport.class, Release.RESOURCES_REGISTRY, RuntimeProxyCreationSupport.class, RuntimeSerializationSupport.class);

    private record Handler(Object callback, Consumer<DuringAnalysisAccess> run, List<String> conditions, List<List<String>> after) {
    }

    private final Jdk jdk;
    private final Records out;
    private final Heap heap;
    private final Map<Object, Handler> handlers = new IdentityHashMap<>();
    private final List<Object> actions = new ArrayList<>();

    Triggers(Jdk jdk, Records out, Heap heap) {
        this.jdk = jdk;
        this.out = out;
        this.heap = heap;
        var universe = jdk.analysis.getUniverse();
        universe.getTypes().forEach(type -> collect(type, name(type)));
        universe.getFields().forEach(field -> collect(field, name(field)));
        for (AnalysisMethod method : universe.getMethods()) {
            collect(method, name(method));
            for (Object notification : Release.overrideNotificationsOf(jdk, method)) {
                BiConsumer<DuringAnalysisAccess, Executable> callback = Peek.field(notification, "callback");
                add(callback, access -> callback.accept(access, method.getJavaMethod()), name(method));
            }
        }
    }

    private void collect(AnalysisElement element, String name) {
        Object notifications = Peek.field(element, "elementReachableNotifications");
        Collection<?> all = notifications instanceof Map<?, ?> many ? many.keySet() : Stream.ofNullable(notifications).toList();
        for (Object notification : all) {
            if (!((AnalysisElement.ElementNotification) notification).isNotified()) {
                Consumer<DuringAnalysisAccess> callback = Peek.field(notification, "callback");
                add(callback, callback, name);
            }
        }
    }

    private void add(Object callback, Consumer<DuringAnalysisAccess> run, String condition) {
        handlers.computeIfAbsent(callback, key -> new Handler(callback, run, new ArrayList<>(), List.of())).conditions().add(condition);
    }

    void fire() {
        Map<Class<?>, Object> singletons = Peek.field(HostedManagement.get(), "configObjects");
        var originals = new HashMap<>(singletons);
        REGISTRIES.forEach(registry -> singletons.put(registry, listenAs(registry)));
        handlers.values().forEach(this::fire);
        singletons.putAll(originals);
    }

    private void fire(Handler handler) {
        String feature = handler.callback().getClass().getName().replaceAll(".*\\.|\\$.*", "");
        if (feature.equals("ServiceLoaderFeature")) {
            return;
        }
        // Handlers share work through these, and each must be seen to do all of its own.
        var security = ImageSingletons.lookup(SecurityServicesFeature.class);
        Set<Provider> providers = Peek.field(security, "usedProviders");
        providers.clear();
        Peek.<Map<?, ?>> field(security, "processedServiceClasses").clear();
        Peek.<Set<?>> field(JNIRegistrationUtil.class, "runOnceCallbacks").clear();

        var later = new ArrayList<Handler>();
        actions.clear();
        try {
            handler.run().accept(accessFor(handler, later));
        } catch (RuntimeException | Error refused) {
            out.refusal(feature + handler.conditions(), refused);
        }
        for (Provider provider : providers) {
            var list = heap.valueOfHosted(ProviderList.newList(provider));
            actions.add(Records.object("registry", "heap", "call", "provider", "arguments", Arrays.asList(provider.getName(), list)));
        }
        out.write("trigger", "feature", feature, "conditions", handler.conditions(), "after", handler.after(), "actions", actions);
        later.forEach(this::fire);
    }

    private DuringAnalysisAccess accessFor(Handler parent, List<Handler> later) {
        var real = jdk.access;
        return new DuringAnalysisAccessImpl(Peek.field(real, "featureHandler"), real.getImageClassLoader(), Peek.field(real, "bb"), real.getNativeLibraries(), real.getDebugContext()) {
            @Override
            public void registerReachabilityHandler(Consumer<DuringAnalysisAccess> callback, Object... elements) {
                var after = new ArrayList<>(parent.after());
                after.add(parent.conditions());
                later.add(new Handler(callback, callback, Arrays.stream(elements).map(element -> (String) describe(element)).toList(), after));
            }
        };
    }

    private Object listenAs(Class<?> registry) {
        return Proxy.newProxyInstance(Triggers.class.getClassLoader(), new Class<?>[]{registry}, (proxy, method, arguments) -> {
            var described = Arrays.stream(arguments).filter(argument -> !(argument instanceof ConfigurationCondition)).map(Triggers::describe).toList();
            actions.add(Records.object("registry", registry.getSimpleName(), "call", method.getName(), "arguments", described));
            return null;
        });
    }

    private static Object describe(Object argument) {
        var original = GraalAccess.getOriginalProviders().getMetaAccess();
        return switch (argument) {
            case Class<?> type -> type.getTypeName();
            case Executable executable -> name(original.lookupJavaMethod(executable));
            case Field field -> field.getDeclaringClass().getName() + "#" + field.getName();
            case Module module -> module.getName();
            case Object[] several -> Arrays.stream(several).map(Triggers::describe).toList();
            case Boolean flag -> flag;
            case null -> null;
            default -> argument.toString();
        };
    }
}
