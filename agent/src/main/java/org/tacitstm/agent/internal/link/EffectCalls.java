package org.tacitstm.agent.internal.link;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Tells, by the objects that an effect of the JDK is given, whether it is plain input or output or
 * changes shared memory. Only the latter deserves a warning when a rollback leaves it behind.
 */
@SuppressWarnings("unused") // The private static methods are called through handles.
final class EffectCalls {
  private static final long POSITION = Layout.fieldOffset(Buffer.class, "position");

  private EffectCalls() {}

  /** For an effect, a keep, a fill or a take. */
  static MethodHandle of(Treatment treatment, MethodInfo method, Caller caller) throws Throwable {
    MethodHandle direct = Callbacks.trackingFunctions(Calls.direct(method, caller), method, caller);
    if (!ClassInfo.isJdk(method.declaringClass())) {
      return Effects.effect(treatment, direct, method, caller);
    }
    if (treatment == Treatment.TAKE) {
      return Effects.effect(Treatment.AWAIT, keptIfShared(direct, method, caller), method, caller);
    }
    if (treatment == Treatment.KEEP) {
      return keptIfShared(direct, method, caller);
    }
    MethodType type = method.type();
    int first = method.isStatic() ? 0 : 1;
    for (int i = 0; i < type.parameterCount(); i++) {
      if (type.parameterType(i) == ByteBuffer.class
          && treatment == Treatment.EFFECT
          && caller.flavor() != Flavor.KEEPING) {
        direct = Handles.filtering(first + i, own("withTrackedPosition"), direct);
      }
    }
    MethodHandle call = Effects.effect(Treatment.EFFECT, direct, method, caller);
    MethodHandle kept = Effects.effect(Treatment.KEEP, direct, method, caller);
    if (first == 1 && !method.isConstructor() && isStream(method.declaringClass())) {
      call = MethodHandles.guardWithTest(Handles.testing(0, own("isNoOutput"), call), kept, call);
    }
    for (int i = 0; i < type.parameterCount(); i++) {
      Class<?> parameter = type.parameterType(i);
      boolean isFilled = parameter.isArray() || Buffer.class.isAssignableFrom(parameter);
      if (isStream(parameter) || (isFilled && treatment == Treatment.FILL)) {
        MethodHandle test = own(isFilled ? "isShared" : "isOnSharedHeap");
        call = MethodHandles.guardWithTest(Handles.testing(first + i, test, call), kept, call);
      }
    }
    return call;
  }

  private static MethodHandle keptIfShared(MethodHandle direct, MethodInfo method, Caller caller) {
    MethodHandle kept = Effects.effect(Treatment.KEEP, direct, method, caller);
    if (method.isStatic()) {
      return kept;
    }
    MethodHandle quiet = Effects.effect(Treatment.EFFECT, direct, method, caller);
    return MethodHandles.guardWithTest(
        Handles.testing(0, Lookups.named(LocalCalls.class, "isLocal"), direct), quiet, kept);
  }

  private static boolean isStream(Class<?> type) {
    return InputStream.class.isAssignableFrom(type)
        || OutputStream.class.isAssignableFrom(type)
        || Reader.class.isAssignableFrom(type)
        || Writer.class.isAssignableFrom(type)
        || Channel.class.isAssignableFrom(type);
  }

  private static boolean isNoOutput(@Nullable Object stream, Attempt attempt) {
    Storage storage = Storage.of(stream, attempt);
    return storage == Storage.HEAP || storage == Storage.UNKNOWN;
  }

  private static boolean isOnSharedHeap(@Nullable Object stream, Attempt attempt) {
    return Storage.of(stream, attempt) == Storage.HEAP;
  }

  private static boolean isShared(@Nullable Object filled, Attempt attempt) {
    if (filled instanceof Buffer buffer && buffer.hasArray()) {
      return !attempt.isLocal(buffer.array());
    }
    return filled != null && !attempt.isLocal(filled);
  }

  /** A heap buffer that is written out is undone wholly, like the puts that filled it. */
  private static @Nullable Object withTrackedPosition(@Nullable Object source, Attempt attempt) {
    if (source instanceof Buffer buffer && !buffer.isDirect()) {
      attempt.write(buffer, POSITION, Kind.INT, buffer.position(), null);
    }
    return source;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(EffectCalls.class, name);
  }
}
