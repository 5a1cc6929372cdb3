package org.tacitstm.agent.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.policy.InertMethods;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.internal.barrier.Checks;

/**
 * A virtual call. While it has had at most two receiver classes, they get tests that the JIT
 * inlines through. With more they are looked up in a table, as C2 would treat the original:
 * wrappers that call one another, such as a stream's stages, would otherwise be inlined in every
 * combination. Classes whose method is one of the {@link InertMethods} do not count, and always get
 * tests.
 */
final class InlineCache {
  private static final int MOST_INLINED = 2;
  private static final MethodHandle IS_OF_CLASS = Lookups.named(InlineCache.class, "isOfClass");
  private static final MethodHandle SELECT = Lookups.named(InlineCache.class, "select");

  /** Says what the call runs on receivers of exactly one class. */
  interface Targets {
    MethodHandle on(Class<?> receiver) throws Throwable;
  }

  private final MethodInfo resolved;
  private final Targets targets;
  private final Caller caller;
  private final MutableCallSite site;
  private final MethodHandle byTable;

  // The receiver classes, in the order in which they came. Guarded by this.
  private final List<Class<?>> inert = new ArrayList<>();
  private final List<Class<?>> others = new ArrayList<>();

  /** For classes that live at least as long as the caller. */
  private final Map<Class<?>, MethodHandle> lasting = new ConcurrentHashMap<>();

  /** For the others, which a twin in {@code HashMap}, say, must not keep from being unloaded. */
  private final ClassValue<MethodHandle> passing =
      new ClassValue<>() {
        @Override
        protected MethodHandle computeValue(Class<?> receiver) {
          return Linking.outsideTransaction(() -> targetOn(receiver));
        }
      };

  private InlineCache(MethodInfo resolved, Caller caller, Targets targets) {
    this.resolved = resolved;
    this.targets = targets;
    this.caller = caller;
    MethodType type = Erasure.twinType(resolved.descriptor(), false);
    byTable = OutOfLine.through(type, SELECT.bindTo(this));
    site = new MutableCallSite(byTable);
  }

  static CallSite dispatching(MethodInfo resolved, Caller caller) {
    return dispatching(resolved, caller, receiver -> Calls.onReceiver(receiver, resolved, caller));
  }

  static CallSite dispatching(MethodInfo resolved, Caller caller, Targets targets) {
    return new InlineCache(resolved, caller, targets).site;
  }

  @SuppressWarnings("unused") // Called through IS_OF_CLASS.
  private static boolean isOfClass(Class<?> expected, @Nullable Object receiver) {
    return receiver != null && receiver.getClass() == expected;
  }

  @SuppressWarnings("unused") // Called through SELECT.
  private static MethodHandle select(InlineCache cache, @Nullable Object receiver)
      throws Throwable {
    Class<?> type = Checks.nonNull(receiver).getClass();
    MethodHandle target = cache.lasting.get(type);
    if (target == null) {
      target = cache.outlivesCaller(type) ? cache.add(type) : cache.passing.get(type);
    }
    return OutOfLine.counted(target);
  }

  private MethodHandle add(Class<?> receiver) {
    return Linking.outsideTransaction(
        () -> {
          MethodHandle target = targetOn(receiver);
          note(receiver, target, InertMethods.contain(Resolver.select(receiver, resolved)));
          return target;
        });
  }

  private synchronized void note(Class<?> receiver, MethodHandle target, boolean isInert) {
    if (lasting.putIfAbsent(receiver, target) != null
        || (!isInert && others.size() > MOST_INLINED)) {
      return; // A new target would discard the caller's compiled code for nothing.
    }
    (isInert ? inert : others).add(receiver);
    site.setTarget(
        testing(inert, others.size() > MOST_INLINED ? byTable : testing(others, byTable)));
  }

  private MethodHandle testing(List<Class<?>> receivers, MethodHandle otherwise) {
    MethodHandle tests = otherwise;
    for (int i = receivers.size() - 1; i >= 0; i--) {
      Class<?> receiver = receivers.get(i);
      tests =
          MethodHandles.guardWithTest(IS_OF_CLASS.bindTo(receiver), lasting.get(receiver), tests);
    }
    return tests;
  }

  private MethodHandle targetOn(Class<?> receiver) throws Throwable {
    return targets.on(receiver).asType(site.type());
  }

  private boolean outlivesCaller(Class<?> receiver) {
    ClassLoader loader = receiver.getClassLoader();
    return loader == null
        || isSelfOrAncestor(loader, caller.host().getClassLoader())
        || isSelfOrAncestor(loader, InlineCache.class.getClassLoader());
  }

  private static boolean isSelfOrAncestor(ClassLoader candidate, @Nullable ClassLoader loader) {
    for (ClassLoader current = loader; current != null; current = current.getParent()) {
      if (current == candidate) {
        return true;
      }
    }
    return false;
  }
}
