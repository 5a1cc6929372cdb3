package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.library.SelfSynchronization;
import org.tacitstm.agent.internal.library.Signs;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Draws the border between code that a rollback undoes and code whose changes it keeps.
 *
 * <p>A call into a library that synchronizes itself or owns I/O runs keeping twins, and so does all
 * the library and JDK code beneath it. A call from there to the application, or on a container that
 * the application has lent, is tracked again.
 */
final class LibraryCalls {
  private LibraryCalls() {}

  /**
   * Returns what stands for a method.
   *
   * @param receiver the receiver's class if that is known, and otherwise the method's
   */
  static MethodHandle of(MethodInfo method, Class<?> receiver, Caller caller) throws Throwable {
    boolean keeping = caller.flavor() == Flavor.KEEPING;
    if (!keeping && !isLibrary(receiver) && !isLibrary(method.declaringClass())) {
      MethodHandle call = Calls.inCallersFlavor(method, caller);
      if (isLibrary(caller.host()) && Signs.locksItself(Type.getInternalName(receiver))) {
        return keptIfStatic(call, method, caller);
      }
      return WatchedCalls.isAdapter(receiver)
          ? WatchedCalls.around(call, method, receiver, caller)
          : call;
    }
    Treatment treatment = Policy.of(method);
    if (treatment == Treatment.QUIET && !isApplication(method.declaringClass())) {
      return keeping ? Calls.inCallersFlavor(method, caller) : entering(method, true, caller);
    }
    if (treatment == Treatment.HARMLESS || treatment == Treatment.UNTRACKED) {
      return Calls.inCallersFlavor(method, caller);
    }
    if (isAlwaysTracked(method, treatment)) {
      return keeping ? leaving(method, caller) : Calls.inCallersFlavor(method, caller);
    }
    return keeping
        ? beneathLibrary(method, receiver, caller)
        : fromTrackedCode(method, receiver, treatment, caller);
  }

  /** For {@link Treatment#WHOLE}, and the treatments that come to the same. */
  static MethodHandle keptWhole(MethodInfo method, boolean quiet, Caller caller) throws Throwable {
    if (method.is(Opcodes.ACC_NATIVE) || method.isCallerSensitive()) {
      return EffectCalls.of(quiet ? Treatment.EFFECT : Treatment.KEEP, method, caller);
    }
    MethodHandle twin = Calls.tracked(method, caller.in(Flavor.KEEPING));
    return caller.flavor() == Flavor.KEEPING
        ? twin
        : LibraryEntry.around(twin, method, quiet, caller);
  }

  /** For {@link Treatment#TENTATIVE}. */
  static MethodHandle whileRevocable(MethodInfo method, Caller caller) {
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    Treatment later = Policy.below(Treatment.TENTATIVE, method);
    MethodHandle otherwise =
        Handles.lazy(type, () -> Calls.below(Treatment.TENTATIVE, method, caller));
    MethodHandle twin =
        Handles.lazy(type, () -> keptWhole(method, later == Treatment.EFFECT, caller));
    // What holds the user's data and listeners is worth a warning even before any rollback.
    if (later == Treatment.OPAQUE && !method.isStatic() && caller.flavor() != Flavor.KEEPING) {
      MethodHandle isLocal = Lookups.named(LocalCalls.class, "isLocal");
      twin = MethodHandles.guardWithTest(Handles.testing(0, isLocal, twin), twin, otherwise);
    }
    return MethodHandles.guardWithTest(
        MethodHandles.permuteArguments(
            Lookups.named(LibraryCalls.class, "isIrrevocable"),
            type.changeReturnType(boolean.class),
            type.parameterCount() - 1),
        otherwise,
        twin);
  }

  /** Returns the caller that a lambda's target has, given the class that made the lambda. */
  static Caller forLambdaOf(Class<?> maker, Caller caller) {
    return caller.flavor() == Flavor.KEEPING && isApplication(maker)
        ? caller.in(Flavor.LOGGED)
        : caller;
  }

  static boolean isLibrary(Class<?> type) {
    return Provenance.of(type) == Provenance.LIBRARY;
  }

  private static boolean isAlwaysTracked(MethodInfo method, Treatment treatment) {
    return method.isAtomic()
        || isApplication(method.declaringClass())
        || (treatment == Treatment.TRACK
            && isLibrary(method.declaringClass())
            && Policy.hasRowFor(method));
  }

  private static MethodHandle fromTrackedCode(
      MethodInfo method, Class<?> receiver, Treatment treatment, Caller caller) throws Throwable {
    if (treatment != Treatment.TRACK && isLibrary(method.declaringClass())) {
      return Calls.inCallersFlavor(method, caller);
    }
    if (synchronizesItself(method, receiver)) {
      return entering(method, false, caller);
    }
    MethodHandle tracked =
        WatchedCalls.around(Calls.inCallersFlavor(method, caller), method, receiver, caller);
    // Within a library the answer is the one that was found where other code entered it.
    boolean mayWrap =
        !method.isStatic()
            && !method.isConstructor()
            && isLibrary(receiver)
            && !isInSameJar(receiver, caller.host())
            && Parts.mayBeShared(receiver);
    return mayWrap
        ? MethodHandles.guardWithTest(
            Handles.testing(0, Lookups.named(Parts.class, "includeSharedOne"), tracked),
            Handles.lazy(tracked.type(), () -> entering(method, false, caller)),
            tracked)
        : tracked;
  }

  /** A library's static table serves ordinary threads too, so no undo may follow its monitor. */
  private static MethodHandle keptIfStatic(MethodHandle tracked, MethodInfo method, Caller caller) {
    if (method.isStatic() || method.isConstructor()) {
      return tracked;
    }
    return MethodHandles.guardWithTest(
        Lookups.named(Ownership.class, "isInStaticField").bindTo(caller.host()),
        Handles.lazy(tracked.type(), () -> entering(method, false, caller)),
        tracked);
  }

  private static MethodHandle beneathLibrary(MethodInfo method, Class<?> receiver, Caller caller)
      throws Throwable {
    // Unlike the application's, such a method's result is not lent: it may be the library's own.
    Caller inner = Policy.of(method) == Treatment.UNDO ? caller.in(Flavor.LOGGED) : caller;
    if (method.isStatic() || method.isConstructor()) {
      return Calls.inCallersFlavor(method, inner);
    }
    if (isApplication(receiver) && !synchronizesItself(method, receiver)) {
      return leaving(method, caller);
    }
    MethodHandle kept = Calls.inCallersFlavor(method, inner);
    if (!LibraryEntry.canBeLent(receiver) || synchronizesItself(method, receiver)) {
      return kept;
    }
    return MethodHandles.guardWithTest(
        Handles.testing(0, Lookups.named(LibraryEntry.class, "isLent"), kept),
        Handles.lazy(kept.type(), () -> leaving(method, caller)),
        kept);
  }

  private static boolean synchronizesItself(MethodInfo method, Class<?> receiver) {
    if (method.isStatic()) {
      return SelfSynchronization.ofStatic(method);
    }
    // What an application's class inherits belongs to the nearest library class above it.
    Class<?> type = receiver;
    while (type != null && isApplication(type)) {
      type = type.getSuperclass();
    }
    return type != null && SelfSynchronization.ofInstances(type);
  }

  private static MethodHandle entering(MethodInfo method, boolean quiet, Caller caller)
      throws Throwable {
    MethodHandle kept = Calls.inCallersFlavor(method, caller.in(Flavor.KEEPING));
    return Calls.confirmingIf(
        caller.unconfirmed() != null, LibraryEntry.around(kept, method, quiet, caller));
  }

  private static MethodHandle leaving(MethodInfo method, Caller caller) throws Throwable {
    return LibraryEntry.lendingResult(
        Calls.inCallersFlavor(method, caller.in(Flavor.LOGGED)), method);
  }

  @SuppressWarnings("unused") // Called through a handle.
  private static boolean isIrrevocable(Attempt attempt) {
    return attempt.transaction().isIrrevocable();
  }

  private static boolean isInSameJar(Class<?> library, Class<?> other) {
    return isLibrary(other) && library.getProtectionDomain() == other.getProtectionDomain();
  }

  private static boolean isApplication(Class<?> type) {
    return Provenance.of(type) == Provenance.APPLICATION;
  }
}
