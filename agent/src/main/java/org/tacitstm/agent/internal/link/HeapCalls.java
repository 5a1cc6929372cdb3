package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.Buffer;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Calls on streams, buffers and memory segments, which are tracked only if all of the data is on
 * the heap. Otherwise a rollback would restore a position or a buffer, but not what it stands for.
 */
@SuppressWarnings("unused") // The private static methods are called through handles.
final class HeapCalls {
  private static final FieldSets VIEWED = new FieldSets(field -> field.getName().equals("bb"));

  private HeapCalls() {}

  /** For {@link Treatment#HEAP}. */
  static MethodHandle guarded(MethodInfo method, Caller caller) throws Throwable {
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    MethodHandle otherwise = Handles.lazy(type, () -> Calls.below(Treatment.HEAP, method, caller));
    Class<?> owner = method.declaringClass();
    boolean hasReceiver = !method.isStatic() && !method.isConstructor();
    boolean isBuffer = Buffer.class.isAssignableFrom(owner);
    if (isBuffer || owner.getPackageName().endsWith(".foreign")) {
      MethodHandle twin = Calls.tracked(method, caller);
      return hasReceiver
          ? MethodHandles.guardWithTest(
              own(isBuffer ? "isHeapBuffer" : "isHeapSegment"), twin, otherwise)
          : twin;
    }
    MethodHandle call = Handles.lazy(type, () -> Calls.tracked(method, caller));
    if (hasReceiver) {
      return MethodHandles.guardWithTest(
          Handles.testing(0, own("isTrackable"), call), call, otherwise);
    }
    MethodType parameters = method.type();
    for (int i = 0; i < parameters.parameterCount(); i++) {
      if (Storage.isStream(parameters.parameterType(i))) {
        MethodHandle test = Handles.testing(method.isStatic() ? i : i + 1, own("isNoDevice"), call);
        call = MethodHandles.guardWithTest(test, call, otherwise);
      }
    }
    return call;
  }

  private static boolean isHeapBuffer(@Nullable Object object) {
    Buffer buffer = (Buffer) Checks.nonNull(object);
    if (buffer.hasArray()) {
      return true;
    }
    // A view's constructor sets its position before the view can answer isDirect.
    for (long offset : VIEWED.get(buffer.getClass())) {
      if (Memory.loadReference(buffer, offset) == null) {
        return true;
      }
    }
    return !buffer.isDirect();
  }

  private static boolean isHeapSegment(@Nullable Object segment) {
    return Checks.nonNull(segment).getClass().getName().startsWith("jdk.internal.foreign.Heap");
  }

  /** A new wrapper is never undone, so it may be tracked whatever the stream beneath it does. */
  private static boolean isTrackable(@Nullable Object object, Attempt attempt) {
    Object wrapper = Checks.nonNull(object);
    Storage storage = Storage.of(wrapper, attempt);
    return storage.isInMemory() || (storage == Storage.UNKNOWN && attempt.isLocal(wrapper));
  }

  private static boolean isNoDevice(@Nullable Object stream, Attempt attempt) {
    return Storage.of(stream, attempt) != Storage.DEVICE;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(HeapCalls.class, name);
  }
}
