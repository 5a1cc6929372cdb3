package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.function.Supplier;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Redefinitions;
import org.tacitstm.agent.internal.classfile.UntrackableException;
import org.tacitstm.agent.internal.twin.Accessors;
import org.tacitstm.agent.internal.twin.Diversions;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.agent.internal.twin.Twins;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Handles that run a method as it is now, even after a debugger or another agent redefines its
 * class. An instance checks the class's count of redefinitions at each call, and relinks if it has
 * moved.
 */
final class CurrentCode {
  private final MethodInfo method;
  private final Supplier<MethodHandle> generator;
  private final Redefinitions redefinitions;
  private final MutableCallSite site;
  private final MethodHandle relinking;

  private volatile Generated generated;

  private record Generated(int version, MethodHandle target) {}

  private CurrentCode(MethodInfo method, Supplier<MethodHandle> generator) {
    this.method = method;
    this.generator = generator;
    redefinitions = Redefinitions.of(method.declaringClass());
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    relinking =
        MethodHandles.foldArguments(
            MethodHandles.exactInvoker(type),
            Lookups.named(CurrentCode.class, "relinkOutside").bindTo(this));
    generated = new Generated(redefinitions.version(), generator.get());
    site = new MutableCallSite(relinking);
  }

  /**
   * Returns a method's twin, generating it the first time.
   *
   * @throws UntrackableException if it can have none
   */
  static MethodHandle twin(MethodInfo method, Flavor flavor) {
    return method.generated(
        flavor,
        () -> {
          if (!Redefinitions.of(method.declaringClass()).haveBegun()) {
            MethodHandle twin = Twins.of(method, flavor);
            if (Diversions.watch(twin, method, flavor)) {
              return twin;
            }
          }
          return following(method, flavor);
        });
  }

  /** Returns what a driver calls to run its atomic method's body. */
  static MethodHandle atomicBody(MethodInfo method, Flavor flavor) {
    return Twins.areEmbedded()
        ? new CurrentCode(method, () -> EmbeddedCalls.body(method, flavor)).site.dynamicInvoker()
        : twin(method, flavor);
  }

  /** Returns what a diverted twin calls. */
  static MethodHandle afterDiversion(MethodInfo method, Flavor flavor) {
    try {
      return following(method, flavor);
    } catch (UntrackableException refusal) {
      return Calls.refused(method, refusal);
    }
  }

  /** Returns an atomic method's driver, within whatever later agents put around the method. */
  static MethodHandle nestedCall(MethodInfo method, Flavor flavor) {
    Supplier<MethodHandle> call =
        () -> {
          MethodInfo.Code entry = method.readWrappedEntry();
          if (entry != null) {
            return Twins.of(method, entry, flavor);
          }
          return needsScope(method, flavor)
              ? Calls.driver(method)
              : Calls.atomicBody(method, flavor);
        };
    return method.generated(
        "nested " + flavor, () -> new CurrentCode(method, call).site.dynamicInvoker());
  }

  private static boolean needsScope(MethodInfo method, Flavor flavor) {
    try {
      return flavor == Flavor.KEEPING
          || Twins.areEmbedded()
          || method.isIrrevocable()
          || !Accessors.include(method.readCode().body());
    } catch (UntrackableException forTheDriverToReport) {
      return true;
    }
  }

  private static MethodHandle following(MethodInfo method, Flavor flavor) {
    return method.generated(
        "following " + flavor,
        () -> new CurrentCode(method, () -> Twins.of(method, flavor)).site.dynamicInvoker());
  }

  @SuppressWarnings("unused") // Called through a handle.
  private static boolean hasCount(Class<?> type, int count) {
    return JdkInternals.redefinitionCount(type) == count;
  }

  @SuppressWarnings("unused") // Called through a handle.
  private MethodHandle relinkOutside() {
    return Linking.outsideTransaction(this::relink);
  }

  private MethodHandle relink() {
    // The count first: if the class changes after this, the test below fails at the next call.
    int count = JdkInternals.redefinitionCount(method.declaringClass());
    int version = redefinitions.version();
    Generated current = generated;
    if (current.version() != version) {
      current = new Generated(version, generateOrRefuse());
      generated = current;
    }
    MethodHandle unchanged =
        MethodHandles.insertArguments(
            Lookups.named(CurrentCode.class, "hasCount"), 0, method.declaringClass(), count);
    site.setTarget(MethodHandles.guardWithTest(unchanged, current.target(), relinking));
    return current.target();
  }

  private MethodHandle generateOrRefuse() {
    try {
      return generator.get();
    } catch (UntrackableException refusal) {
      return Calls.refused(method, refusal);
    }
  }
}
