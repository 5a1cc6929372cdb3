package org.tacitstm.agent.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.CallRank;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.classfile.UntrackableException;
import org.tacitstm.agent.internal.policy.InertMethods;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Drivers;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.agent.internal.twin.Recursions;
import org.tacitstm.agent.internal.twin.Recursions.Closing;
import org.tacitstm.agent.internal.twin.Route;
import org.tacitstm.agent.internal.twin.Site;
import org.tacitstm.internal.barrier.DirectBarriers;
import org.tacitstm.internal.barrier.Guards;

/** Decides what a call made in a transaction runs. All handles have a twin's shape. */
public final class Calls {
  private static final MethodHandle CONFIRM_LOADS =
      Lookups.named(DirectBarriers.class, "confirmLoads");

  private Calls() {}

  /** Returns what stands for an invoke instruction. */
  public static MethodHandle instruction(
      int opcode, Class<?> named, String name, String descriptor, Caller caller) throws Throwable {
    return site(opcode, named, name, descriptor, caller).dynamicInvoker();
  }

  /** The same as a call site, which spares a twin's virtual call the frames of an invoker. */
  static CallSite site(int opcode, Class<?> named, String name, String descriptor, Caller caller)
      throws Throwable {
    if (Resolver.isSignaturePolymorphic(named, name)) {
      return new ConstantCallSite(
          confirmingIf(
              caller.unconfirmed() != null,
              HandleCalls.of(named, name, descriptor, caller.confirmed())));
    }
    MethodInfo method = Resolver.method(searchStart(opcode, named, name, caller), name, descriptor);
    if (method.isStatic() != (opcode == Opcodes.INVOKESTATIC)) {
      throw new IncompatibleClassChangeError(method.toString());
    }
    if (method.isStatic()) {
      return new ConstantCallSite(
          InitializationGuard.before(method.declaringClass(), exactly(method, caller)));
    }
    // How a library's final method runs depends on the subclass that it runs on.
    boolean isFixed = method.is(Opcodes.ACC_FINAL) && !LibraryCalls.isLibrary(named);
    if (opcode == Opcodes.INVOKESPECIAL || method.is(Opcodes.ACC_PRIVATE) || isFixed) {
      return new ConstantCallSite(exactly(method, caller));
    }
    return Modifier.isFinal(named.getModifiers())
        ? new ConstantCallSite(onReceiver(named, method, caller))
        : InlineCache.dispatching(method, caller);
  }

  /** Returns what a virtual call runs on receivers of exactly this class. */
  static MethodHandle onReceiver(Class<?> receiver, MethodInfo resolved, Caller caller)
      throws Throwable {
    MethodInfo method = Resolver.select(receiver, resolved);
    Class<?> owner = method.declaringClass();
    if (owner == receiver && Lambdas.isLambda(receiver)) {
      MethodHandle body = Lambdas.body(method, caller);
      return caller.flavor() != Flavor.KEEPING && LibraryCalls.isLibrary(receiver.getNestHost())
          ? WatchedCalls.around(body, method, receiver, caller)
          : body;
    }
    // What a library's class inherits or passes on may run otherwise than on its own objects.
    if (owner == receiver || !(LibraryCalls.isLibrary(receiver) || LibraryCalls.isLibrary(owner))) {
      Recursions.noteRoute(new Route(receiver, method, null), method);
    }
    return LibraryCalls.of(method, receiver, caller);
  }

  /** Returns what stands for this very method. */
  public static MethodHandle exactly(MethodInfo method, Caller caller) throws Throwable {
    return LibraryCalls.of(method, method.declaringClass(), caller);
  }

  /** Like {@link #exactly}, once it is settled whether a rollback keeps what the method does. */
  static MethodHandle inCallersFlavor(MethodInfo method, Caller caller) throws Throwable {
    CallRank unconfirmed = caller.unconfirmed();
    if (method.isAtomic()) {
      return confirmingIf(unconfirmed != null, nestedCall(method, caller.flavor()));
    }
    if (method.is(Opcodes.ACC_ABSTRACT)) {
      throw new AbstractMethodError(method.toString());
    }
    Treatment treatment = Policy.of(method);
    MethodHandle target = treated(method, treatment, caller.confirmed());
    target = HostingCalls.waitingOutside(target, method, treatment);
    target = ExceptionCalls.around(target, method, treatment);
    // What stands in for a missing twin first throws or takes the gate, and either confirms.
    boolean mayStayUnconfirmed =
        unconfirmed == null
            || InertMethods.contain(method)
            || ((treatment == Treatment.TRACK
                    || treatment == Treatment.UNDO
                    || BuilderCalls.onlyAppends(method, treatment))
                && unconfirmed.admitCallTo(method.rank()));
    return confirmingIf(!mayStayUnconfirmed, target);
  }

  static MethodHandle confirmingIf(boolean needed, MethodHandle target) {
    return needed ? Handles.before(CONFIRM_LOADS, target) : target;
  }

  /** Returns what stands for a method where the condition of its treatment does not hold. */
  public static MethodHandle below(Treatment conditional, MethodInfo method, Caller caller)
      throws Throwable {
    Treatment treatment = Policy.below(conditional, method);
    return HostingCalls.waitingOutside(treated(method, treatment, caller), method, treatment);
  }

  private static MethodHandle treated(MethodInfo method, Treatment treatment, Caller caller)
      throws Throwable {
    Log.debug("{} is treated as {}", method, treatment);
    return switch (treatment) {
      case TRACK, UNDO -> tracked(method, caller);
      case QUIET ->
          ClassInfo.isJdk(method.declaringClass())
              ? LibraryCalls.keptWhole(method, true, caller)
              : tracked(method, caller);
      case WHOLE -> LibraryCalls.keptWhole(method, false, caller);
      case TENTATIVE -> LibraryCalls.whileRevocable(method, caller);
      case HARMLESS -> direct(method, caller);
      case UNTRACKED -> Effects.untracked(direct(method, caller));
      case VALUE -> ValueCalls.guarded(method, caller);
      case FRESH -> Factories.adopting(method, caller);
      case OBSERVE -> Observations.of(method, caller);
      case LOCAL -> LocalCalls.trackedIfLocal(method, caller);
      case CONFINED -> LocalCalls.asWrittenIfLocal(method, caller);
      case BUILDER -> BuilderCalls.asWrittenIfLocal(method, caller);
      case HEAP -> HeapCalls.guarded(method, caller);
      case MODEL -> Replacements.installed().replace(method, caller);
      case EFFECT, KEEP, FILL, TAKE -> EffectCalls.of(treatment, method, caller);
      case SPAWN, AWAIT, FORK_AND_JOIN ->
          Effects.effect(treatment, direct(method, caller), method, caller);
      case CALLBACK ->
          Effects.effect(
              Treatment.EFFECT,
              Callbacks.tracking(direct(method, caller), method, caller),
              method,
              caller);
      case OPAQUE ->
          Effects.opaque(
              direct(method, caller), method.toString(), "Tacit cannot see through it", caller);
    };
  }

  /** Returns what stands for {@code new} with this constructor. */
  public static MethodHandle creating(MethodInfo constructor, Caller caller) throws Throwable {
    Class<?> type = constructor.declaringClass();
    Allocations.noteFinalizer(type);
    MethodHandle initialize = exactly(constructor, caller);
    List<Class<?>> arguments = initialize.type().dropParameterTypes(0, 1).parameterList();
    MethodHandle self =
        MethodHandles.dropArguments(MethodHandles.identity(Object.class), 1, arguments);
    MethodHandle allocate =
        MethodHandles.dropArguments(
            Lookups.named(Guards.class, "allocate").bindTo(type),
            0,
            arguments.subList(0, arguments.size() - 1));
    return InitializationGuard.before(
        type, MethodHandles.foldArguments(MethodHandles.foldArguments(self, initialize), allocate));
  }

  /** Returns the method as it is written. */
  public static MethodHandle direct(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle direct = Handles.ignoringAttempt(Lookups.exact(method, caller.host()));
    return HostingCalls.asideIfNeeded(direct, method, caller);
  }

  /** Returns the method's twin, or the safest substitute if it can have none. */
  public static MethodHandle tracked(MethodInfo method, Caller caller) throws Throwable {
    if (method.is(Opcodes.ACC_NATIVE) || method.isCallerSensitive()) {
      return Effects.effect(Treatment.EFFECT, direct(method, caller), method, caller);
    }
    try {
      Closing closing = Recursions.closedBy(method, caller.flavor());
      MethodHandle twin = closing.twin();
      return leadingInto(closing, twin != null ? twin : CurrentCode.twin(method, caller.flavor()));
    } catch (UntrackableException refusal) {
      return refusal.isMendable()
          ? refused(method, refusal)
          : Effects.opaque(direct(method, caller), method.toString(), refusal.reason(), caller);
    }
  }

  private static MethodHandle nestedCall(MethodInfo method, Flavor callers) {
    Closing closing = Recursions.closedBy(method, callers);
    MethodHandle recursive = closing.twin();
    return leadingInto(
        closing,
        recursive == null
            ? CurrentCode.nestedCall(method, callers)
            : Drivers.generate(
                method.newAtomicMethod(),
                method.descriptor(),
                method.isStatic(),
                flavor ->
                    flavor == callers
                        ? new Site.Linked(recursive)
                        : new Site.AtomicBody(method, flavor)));
  }

  /** Keeps the JIT from unrolling a long recursion. */
  private static MethodHandle leadingInto(Closing closing, MethodHandle callee) {
    return closing.isRoundabout() ? OutOfLine.to(callee) : callee;
  }

  static MethodHandle driver(MethodInfo method) {
    return method.generated(
        Drivers.class,
        () ->
            Drivers.generate(
                method.newAtomicMethod(),
                method.descriptor(),
                method.isStatic(),
                flavor -> new Site.AtomicBody(method, flavor)));
  }

  /** An atomic method's own body was replaced, so without a twin there is nothing to run. */
  static MethodHandle atomicBody(MethodInfo method, Flavor flavor) {
    String misplaced = method.whyNotAtomic();
    try {
      if (misplaced != null) {
        throw new UntrackableException(misplaced);
      }
      return CurrentCode.atomicBody(method, flavor);
    } catch (UntrackableException refusal) {
      return refused(method, refusal);
    }
  }

  static MethodHandle refused(MethodInfo method, UntrackableException refusal) {
    return Effects.throwing(
        Erasure.twinType(method.descriptor(), method.isStatic()),
        method + " is refused in a transaction because " + refusal.reason());
  }

  // A super call starts at the caller's direct superclass, whichever ancestor it names.
  private static Class<?> searchStart(int opcode, Class<?> named, String name, Caller caller) {
    Class<?> parent = caller.host().getSuperclass();
    boolean superCall =
        opcode == Opcodes.INVOKESPECIAL && !name.equals("<init>") && !named.isInterface();
    return superCall && parent != null && named.isAssignableFrom(parent) ? parent : named;
  }
}
