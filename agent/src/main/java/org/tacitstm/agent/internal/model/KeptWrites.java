package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.LibraryEntry;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.link.Ownership;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.LibraryCall;
import org.tacitstm.internal.transaction.Attempt;

/**
 * What stands for the models that write, when a keeping twin calls them: the writes have to stay.
 */
final class KeptWrites {
  private KeptWrites() {}

  static MethodHandle insteadOf(MethodHandle model, MethodInfo method, Caller caller)
      throws Throwable {
    String name = method.name();
    return switch (method.declaringClass().getName()) {
      case "java.lang.System" -> unless("isLocal", model, method, caller, 2);
      case "java.lang.reflect.Array" ->
          name.startsWith("set") ? unless("isLocal", model, method, caller, 0) : model;
      case "java.lang.reflect.Field" ->
          name.startsWith("set")
              ? unless("isTrackedField", model, method, caller, 0, 1)
              : lendingIf("isApplicationsField", model, method, 0);
      case "java.lang.ThreadLocal" -> name.equals("get") ? getter(caller) : kept(method, caller);
      case "java.lang.ref.ReferenceQueue" -> unless("isEmptyQueue", model, method, caller, 0);
      case "java.util.WeakHashMap" -> Calls.tracked(method, caller);
      case "jdk.internal.misc.Unsafe" -> ofUnsafe(model, method, caller);
      default -> model;
    };
  }

  private static MethodHandle ofUnsafe(MethodHandle model, MethodInfo method, Caller caller)
      throws Throwable {
    String name = method.name();
    if (!method.descriptor().startsWith("(Ljava/lang/Object;J")) {
      return model;
    } else if (name.startsWith("put")) {
      return unless("isTrackedLocation", model, method, caller, 1, 2);
    } else if (name.startsWith("copy") || name.equals("setMemory")) {
      return unless("isLocal", model, method, caller, name.startsWith("copy") ? 3 : 1);
    }
    return lendingIf("isApplicationsLocation", model, method, 1, 2);
  }

  /** A collection in a field of the application's is treated like one that its getter returns. */
  private static MethodHandle lendingIf(
      String test, MethodHandle model, MethodInfo method, int... tested) {
    if (method.type().returnType() != Object.class) {
      return model;
    }
    return MethodHandles.guardWithTest(
        MethodHandles.permuteArguments(
            Models.bound(KeptWrites.class, test),
            model.type().changeReturnType(boolean.class),
            tested),
        LibraryEntry.lendingResult(model),
        model);
  }

  /** Runs the model if a test of some arguments and the attempt holds, and else the real method. */
  private static MethodHandle unless(
      String test, MethodHandle model, MethodInfo method, Caller caller, int... tested)
      throws Throwable {
    MethodType type = model.type();
    int[] arguments = new int[tested.length + 1];
    System.arraycopy(tested, 0, arguments, 0, tested.length);
    arguments[tested.length] = type.parameterCount() - 1;
    return MethodHandles.guardWithTest(
        MethodHandles.permuteArguments(
            Models.bound(KeptWrites.class, test), type.changeReturnType(boolean.class), arguments),
        model,
        kept(method, caller));
  }

  private static MethodHandle kept(MethodInfo method, Caller caller) throws Throwable {
    return Handles.before(
        Lookups.named(LibraryCall.class, "beforeKeptChange"), Calls.direct(method, caller));
  }

  private static MethodHandle getter(Caller caller) throws Throwable {
    return Models.bound(
        KeptWrites.class,
        "get",
        Calls.instruction(
            Opcodes.INVOKEVIRTUAL,
            ThreadLocal.class,
            "initialValue",
            "()Ljava/lang/Object;",
            caller));
  }

  static boolean isLocal(@Nullable Object target, Attempt attempt) {
    return target != null && attempt.isLocal(target);
  }

  static boolean isEmptyQueue(@Nullable Object queue, Attempt attempt) {
    return ReferenceQueues.isEmpty(queue);
  }

  static boolean isTrackedField(@Nullable Object field, @Nullable Object target, Attempt attempt) {
    return isLocal(target, attempt) || isApplicationsField(field);
  }

  static boolean isApplicationsField(@Nullable Object field) {
    return field instanceof Field known
        && Provenance.of(known.getDeclaringClass()) == Provenance.APPLICATION;
  }

  static boolean isTrackedLocation(@Nullable Object base, long offset, Attempt attempt) {
    return isLocal(base, attempt) || isApplicationsLocation(base, offset);
  }

  static boolean isApplicationsLocation(@Nullable Object base, long offset) {
    return base != null && Ownership.isApplicationsField(base, offset);
  }

  /** An initial value of null is not stored, so that merely looking stays revocable. */
  static @Nullable Object get(MethodHandle initialValue, ThreadLocal<?> local, Attempt attempt)
      throws Throwable {
    if (ThreadLocals.isPresent(local)) {
      return ThreadLocals.GET.invoke(local);
    }
    Object value = (Object) initialValue.invokeExact((Object) local, attempt);
    if (value != null) {
      LibraryCall.beforeKeptChange(attempt);
      ThreadLocals.SET.invoke(local, value);
    }
    return value;
  }
}
