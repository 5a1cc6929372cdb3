package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.Attempt;

/** Precedes a twin's use of a class, and vanishes once the class is initialized. */
public final class InitializationGuard {
  private static final MethodType TYPE = MethodType.methodType(void.class, Attempt.class);
  private static final MethodHandle NOTHING = MethodHandles.empty(TYPE);
  private static final MethodHandle CHECK = Lookups.named(InitializationGuard.class, "check");

  private InitializationGuard() {}

  /** Initializes a class, outside the transaction, unless that has been done. */
  public static void ensure(Class<?> type, Attempt attempt) {
    if (!JdkInternals.isInitialized(type)) {
      attempt.transaction().initialize(new ClassInitializer(type));
    }
  }

  static MethodHandle of(Class<?> type) {
    if (JdkInternals.isInitialized(type)) {
      return NOTHING;
    }
    MutableCallSite site = new MutableCallSite(TYPE);
    site.setTarget(MethodHandles.insertArguments(CHECK, 0, site, type));
    return site.dynamicInvoker();
  }

  static MethodHandle before(Class<?> type, MethodHandle use) {
    return JdkInternals.isInitialized(type) ? use : Handles.before(of(type), use);
  }

  @SuppressWarnings("unused") // Called through CHECK.
  private static void check(MutableCallSite site, Class<?> type, Attempt attempt) {
    ensure(type, attempt);
    // Not yet so if this thread is inside the initializer, when others still have to wait for it.
    if (JdkInternals.isInitialized(type)) {
      site.setTarget(NOTHING);
    }
  }
}
