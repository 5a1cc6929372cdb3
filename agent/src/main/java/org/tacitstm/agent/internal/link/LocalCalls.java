package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.security.Key;
import java.security.SecureRandom;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.KeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/** Calls that are effects on a shared object, but not on one that the current scope created. */
@SuppressWarnings("unused") // The private static methods are called through handles.
final class LocalCalls {
  /** From a view or an iterator to the concurrent collection that it belongs to. */
  private static final FieldSets OWNERS =
      new FieldSets(
          field ->
              Modifier.isFinal(field.getModifiers())
                  && field.getType().getPackageName().startsWith("java.util.concurrent")
                  && Set.of("this$0", "map", "m", "sync").contains(field.getName()));

  private static final Set<String> UNPREDICTABLE =
      Set.of("DRBG", "NativePRNG", "NativePRNGBlocking", "NativePRNGNonBlocking", "Windows-PRNG");

  private LocalCalls() {}

  /** For {@link Treatment#LOCAL}. */
  static MethodHandle trackedIfLocal(MethodInfo method, Caller caller) throws Throwable {
    if (method.isStatic() || method.isConstructor()) {
      return Calls.tracked(method, caller);
    }
    MethodHandle otherwise = Calls.below(Treatment.LOCAL, method, caller);
    int updated = method.declaringClass().getName().contains("FieldUpdater") ? 1 : 0;
    MethodHandle isUnpublished = own("isUnpublished").bindTo(OWNERS.get(method.declaringClass()));
    return MethodHandles.guardWithTest(
        Handles.testing(updated, isUnpublished, otherwise),
        Handles.lazy(otherwise.type(), () -> Calls.tracked(method, caller)),
        otherwise);
  }

  /** For {@link Treatment#CONFINED}. */
  static MethodHandle asWrittenIfLocal(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle otherwise = Calls.below(Treatment.CONFINED, method, caller);
    if (method.isStatic()) {
      return otherwise;
    }
    MethodHandle call = Calls.direct(method, caller);
    Class<?>[] parameters = method.type().parameterArray();
    if (Arrays.stream(parameters).anyMatch(Class::isArray)) {
      call = onCopies(call);
    }
    Class<?> result = method.type().returnType();
    if (result.isArray() || method.name().equals("clone")) {
      call = Handles.after(call, Lookups.named(Factories.class, "adopt"));
    }
    call = Observations.confirming(call);
    for (int i = 0; i < parameters.length; i++) {
      if (!Values.isAlwaysValue(parameters[i])) {
        call =
            MethodHandles.guardWithTest(
                Handles.testing(i + 1, own("isSafe"), call), call, otherwise);
      }
    }
    return MethodHandles.guardWithTest(
        Handles.testing(0, own("isConfined"), call), call, otherwise);
  }

  static boolean isLocal(@Nullable Object object, Attempt attempt) {
    Object receiver = Checks.nonNull(object);
    return attempt.isLocal(receiver)
        && areLocal(OWNERS.get(receiver.getClass()), receiver, attempt);
  }

  /** An effect may have handed the object to another thread, whose updates no undo may erase. */
  private static boolean isUnpublished(long[] owners, @Nullable Object object, Attempt attempt) {
    return object != null
        && attempt.isLocal(object)
        && !attempt.transaction().isIrrevocable()
        && areLocal(owners, object, attempt);
  }

  private static boolean areLocal(long[] fields, Object holder, Attempt attempt) {
    for (long offset : fields) {
      Object value = Memory.loadReference(holder, offset);
      if (value != null && !isLocal(value, attempt)) {
        return false;
      }
    }
    return true;
  }

  /** A subclass from outside the JDK could do anything. */
  private static boolean isConfined(@Nullable Object object, Attempt attempt) {
    Object receiver = Checks.nonNull(object);
    return (attempt.isLocal(receiver) && ClassInfo.isJdk(receiver.getClass()))
        || isUnpredictable(receiver);
  }

  /** No seed makes such a generator repeat itself, so nobody can tell that it has been used. */
  private static boolean isUnpredictable(Object object) {
    return object.getClass() == SecureRandom.class
        && UNPREDICTABLE.contains(((SecureRandom) object).getAlgorithm());
  }

  private static boolean isSafe(@Nullable Object argument, Attempt attempt) {
    if (argument == null || Values.isValue(argument)) {
      return true;
    }
    if (argument instanceof Buffer buffer) {
      return attempt.isLocal(buffer)
          && (buffer.isDirect() || (buffer.hasArray() && attempt.isLocal(buffer.array())));
    }
    if (argument instanceof KeySpec && attempt.isLocal(argument)) {
      return ClassInfo.isJdk(argument.getClass());
    }
    if (argument instanceof Key || argument instanceof AlgorithmParameterSpec) {
      return ClassInfo.isJdk(argument.getClass());
    }
    return isPrimitiveArray(argument);
  }

  private static boolean isPrimitiveArray(Object object) {
    return object.getClass().isArray() && !(object instanceof Object[]);
  }

  private static MethodHandle onCopies(MethodHandle call) {
    MethodType type = call.type();
    MethodHandle spread =
        call.asType(type.generic()).asSpreader(Object[].class, type.parameterCount());
    return own("callOnCopies")
        .bindTo(spread)
        .asCollector(Object[].class, type.parameterCount())
        .asType(type);
  }

  /** Gives the callee private copies of shared arrays, and makes its writes to them tracked. */
  private static @Nullable Object callOnCopies(MethodHandle call, @Nullable Object[] arguments)
      throws Throwable {
    Attempt attempt = (Attempt) Checks.nonNull(arguments[arguments.length - 1]);
    List<ArraySlice> slices = new ArrayList<>();
    for (int i = 1; i < arguments.length - 1; i++) {
      Object array = arguments[i];
      if (array != null && isPrimitiveArray(array) && !attempt.isLocal(array)) {
        ArraySlice slice;
        if (arguments[i + 1] instanceof Integer from
            && arguments[i + 2] instanceof Integer count
            && (from | count) >= 0
            && count <= Array.getLength(array) - from) {
          slice = new ArraySlice(array, from, count, attempt);
          arguments[i + 1] = 0;
        } else {
          slice = new ArraySlice(array, 0, Array.getLength(array), attempt);
        }
        arguments[i] = slice.copy;
        slices.add(slice);
      }
    }
    Object result = (Object) call.invokeExact(arguments);
    for (ArraySlice slice : slices) {
      slice.writeBack(attempt);
    }
    return result;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(LocalCalls.class, name);
  }
}
