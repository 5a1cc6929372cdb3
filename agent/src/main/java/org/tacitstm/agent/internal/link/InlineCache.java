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
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.internal.barrier.Checks;

/**
 * A virtual call. The first few receiver classes get tests that the JIT inlines through, and the
 * rest are looked up in a table.
 */
final class InlineCache {
  private static final int MOST_TESTS = 6;
  private static final MethodHandle IS_OF_CLASS = Lookups.named(InlineCache.class, "isOfClass");
  private static final MethodHandle SELECT = Lookups.named(InlineCache.class, "select");

  /** Says what the call runs on receivers of exactly one class. */
  interface Targets {
    MethodHandle on(Class<?> receiver) throws Throwable;
  }

  private final Targets targets;
  private final Caller caller;
  private final MutableCallSite site;
  private final MethodHandle byTable;

  /** The tests with their targets, in pairs. Guarded by this. */
  private final List<MethodHandle> chain = new ArrayList<>();

  /** For classes that live at least as long as the caller. */
  private final Map<Class<?>, MethodHandle> lasting = new ConcurrentHashMap<>();

  /** For the others, which a twin in {@code HashMap}, say, must not keep from being unloaded. */
  private final ClassValue<MethodHandle> passing =
      new ClassValue<>() {
        @Override
        protected MethodHandle computeValue(Class<?> receiver) {
          return link(receiver);
        }
      };

  private InlineCache(MethodInfo resolved, Caller caller, Targets targets) {
    this.targets = targets;
    this.caller = caller;
    MethodType type = Erasure.twinType(resolved.descriptor(), false);
    byTable = MethodHandles.foldArguments(MethodHandles.exactInvoker(type), SELECT.bindTo(this));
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
  private static MethodHandle select(InlineCache cache, @Nullable Object receiver) {
    Class<?> type = Checks.nonNull(receiver).getClass();
    MethodHandle target = cache.lasting.get(type);
    if (target != null) {
      return target;
    }
    return cache.outlivesCaller(type) ? cache.add(type) : cache.passing.get(type);
  }

  private MethodHandle add(Class<?> receiver) {
    MethodHandle target = link(receiver);
    MethodHandle test = IS_OF_CLASS.bindTo(receiver);
    synchronized (this) {
      if (lasting.putIfAbsent(receiver, target) == null && chain.size() < 2 * MOST_TESTS) {
        chain.addAll(List.of(test, target));
        MethodHandle tests = byTable;
        for (int i = chain.size() - 2; i >= 0; i -= 2) {
          tests = MethodHandles.guardWithTest(chain.get(i), chain.get(i + 1), tests);
        }
        site.setTarget(tests);
      }
    }
    return target;
  }

  private MethodHandle link(Class<?> receiver) {
    return Linking.outsideTransaction(() -> targets.on(receiver));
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
