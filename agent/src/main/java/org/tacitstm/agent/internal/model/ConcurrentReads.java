package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountedCompleter;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.Observations;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.barrier.VolatileBarriers;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.transaction.Attempt;

/** Calls in {@code java.util.concurrent} that often only read, and then stay revocable. */
final class ConcurrentReads {
  private static final String GET = "(Ljava/lang/Object;)Ljava/lang/Object;";

  private ConcurrentReads() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    return switch (method.name()) {
      case "computeIfAbsent", "putIfAbsent" -> unlessPresent(method, caller);
      case "computeIfPresent", "remove", "replace" ->
          unless(method, "containsKey", "(Ljava/lang/Object;)Z", false, caller);
      case "poll", "pollFirst", "pollLast" -> unless(method, "isEmpty", "()Z", true, caller);
      case "batchFor" -> MethodHandles.empty(Erasure.twinType(method.descriptor(), false));
      case "invoke" -> unsplit(method, caller);
      case "find" -> findInList(method, caller);
      default ->
          Collection.class.isAssignableFrom(method.declaringClass())
              ? onSnapshot(method, caller)
              : unlessDone(method, caller);
    };
  }

  /**
   * A map's bulk operation is given no batches to hand to other threads, so its task does it all.
   */
  private static MethodHandle unsplit(MethodInfo invoke, Caller caller) throws Throwable {
    if (caller.host() != ConcurrentHashMap.class) {
      return Calls.below(Treatment.MODEL, invoke, caller);
    }
    Class<?> task = CountedCompleter.class;
    return MethodHandles.foldArguments(
        Calls.instruction(
            Opcodes.INVOKEVIRTUAL, task, "getRawResult", "()Ljava/lang/Object;", caller),
        Calls.instruction(Opcodes.INVOKEVIRTUAL, task, "compute", "()V", caller));
  }

  private static MethodHandle unlessPresent(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle get = Calls.exactly(Resolver.method(method.declaringClass(), "get", GET), caller);
    MethodHandle update = Calls.below(Treatment.MODEL, method, caller);
    MethodHandle found =
        MethodHandles.dropArguments(
            MethodHandles.identity(Object.class), 1, update.type().parameterList());
    MethodHandle choice =
        MethodHandles.guardWithTest(
            Models.bound(ConcurrentReads.class, "isHit"),
            found,
            MethodHandles.dropArguments(update, 0, Object.class));
    return MethodHandles.foldArguments(choice, MethodHandles.dropArguments(get, 2, Object.class));
  }

  /** A null argument is left for the update to refuse. */
  static boolean isHit(
      @Nullable Object found, Object map, @Nullable Object key, @Nullable Object argument) {
    return found != null && argument != null;
  }

  /** For an update that does nothing and returns null if a test gives this answer. */
  private static MethodHandle unless(
      MethodInfo method, String test, String descriptor, boolean idleIf, Caller caller)
      throws Throwable {
    MethodHandle update = Calls.below(Treatment.MODEL, method, caller);
    MethodHandle idle = MethodHandles.empty(update.type());
    Class<?> owner = method.declaringClass();
    MethodHandle asked = Calls.exactly(Resolver.method(owner, test, descriptor), caller);
    int given = asked.type().parameterCount() - 1;
    List<Class<?>> others =
        update.type().parameterList().subList(given, update.type().parameterCount() - 1);
    asked = MethodHandles.dropArguments(asked, given, others);
    MethodHandle call =
        idleIf
            ? MethodHandles.guardWithTest(asked, idle, update)
            : MethodHandles.guardWithTest(asked, update, idle);
    return MethodHandles.guardWithTest(
        Models.bound(ConcurrentReads.class, "isPlainCall", owner)
            .asCollector(Object[].class, update.type().parameterCount())
            .asType(update.type().changeReturnType(boolean.class)),
        call,
        update);
  }

  /** A subclass may answer the test in its own way, and a null is for the update to refuse. */
  static boolean isPlainCall(Class<?> owner, @Nullable Object[] arguments) {
    return !Arrays.asList(arguments).contains(null)
        && Checks.nonNull(arguments[0]).getClass() == owner;
  }

  private static MethodHandle unlessDone(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle isDone =
        Calls.tracked(Resolver.method(method.declaringClass(), "isDone", "()Z"), caller);
    return MethodHandles.guardWithTest(
        MethodHandles.dropArguments(isDone, 1, method.type().erase().parameterList()),
        Calls.tracked(method, caller),
        Calls.below(Treatment.MODEL, method, caller));
  }

  /** A tree bin's nodes also form a list, which needs no read lock that an abort could leak. */
  private static MethodHandle findInList(MethodInfo method, Caller caller) throws Throwable {
    Class<?> bin = method.declaringClass();
    MethodInfo inList = Resolver.method(bin.getSuperclass(), "find", method.descriptor());
    return Models.bound(
        ConcurrentReads.class,
        "find",
        Calls.tracked(inList, caller),
        Layout.fieldOffset(bin, "first"));
  }

  static @Nullable Object find(
      MethodHandle inList, long firstOffset, Object bin, int hash, Object key, Attempt attempt)
      throws Throwable {
    Object first = VolatileBarriers.loadReference(bin, (int) firstOffset, attempt);
    return first == null ? null : (Object) inList.invokeExact(first, hash, key, attempt);
  }

  /** For a read of a queue that would run the user's code while it holds the queue's lock. */
  private static MethodHandle onSnapshot(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle elements =
        Observations.of(
            Resolver.method(method.declaringClass(), "toArray", "()[Ljava/lang/Object;"), caller);
    MethodHandle asList =
        Calls.instruction(
            Opcodes.INVOKESTATIC,
            Arrays.class,
            "asList",
            "([Ljava/lang/Object;)Ljava/util/List;",
            caller);
    MethodHandle onList =
        Calls.instruction(
            Opcodes.INVOKEINTERFACE, List.class, method.name(), method.descriptor(), caller);
    return Handles.filtering(0, elements, Handles.filtering(0, asList, onList));
  }
}
