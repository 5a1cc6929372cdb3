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
    MethodType type = method.type();
    int first = method.isStatic() ? 0 : 1;
    boolean writesArguments = treatment != Treatment.EFFECT;
    boolean keepsBuffers = caller.flavor() == Flavor.KEEPING;
    for (int i = 0; i < type.parameterCount(); i++) {
      if (isBuffer(type.parameterType(i)) && !keepsBuffers) {
        MethodHandle saving = MethodHandles.insertArguments(own("saved"), 0, writesArguments);
        direct = Handles.filtering(first + i, saving, direct);
      }
    }
    MethodHandle keepingStreams = direct;
    for (int i = 0; i < type.parameterCount(); i++) {
      if (isStream(type.parameterType(i))) {
        keepingStreams = Handles.filtering(first + i, own("keptWhole"), keepingStreams);
      }
    }
    MethodHandle kept = Effects.effect(Treatment.KEEP, keepingStreams, method, caller);
    MethodHandle call = Effects.effect(Treatment.EFFECT, direct, method, caller);
    for (int i = 0; i < type.parameterCount(); i++) {
      Class<?> parameter = type.parameterType(i);
      if (isBuffer(parameter) && !keepsBuffers) {
        call = keptIf("isSharedOffHeap", first + i, kept, call);
      } else if (isStream(parameter)) {
        call = keptIf("isOnSharedHeap", first + i, kept, call);
      } else if (writesArguments && (parameter.isArray() || isBuffer(parameter))) {
        call = keptIf("isShared", first + i, kept, call);
      }
    }
    if (treatment == Treatment.KEEP || treatment == Treatment.TAKE) {
      MethodHandle isLocal = Lookups.named(LocalCalls.class, "isLocal");
      call =
          method.isStatic()
              ? kept
              : MethodHandles.guardWithTest(Handles.testing(0, isLocal, call), call, kept);
    } else if (first == 1 && !method.isConstructor() && isStream(method.declaringClass())) {
      call = keptIf("isNoOutput", 0, kept, call);
    }
    return treatment == Treatment.TAKE
        ? Effects.effect(Treatment.AWAIT, call, method, caller)
        : call;
  }

  private static MethodHandle keptIf(
      String test, int argument, MethodHandle kept, MethodHandle otherwise) {
    return MethodHandles.guardWithTest(Handles.testing(argument, own(test), kept), kept, otherwise);
  }

  private static boolean isBuffer(Class<?> type) {
    return Buffer.class.isAssignableFrom(type) || type == ByteBuffer[].class;
  }

  static boolean isStream(Class<?> type) {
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

  /** The stream's other uses are tracked, so undoing those alone would leave a mixture. */
  private static @Nullable Object keptWhole(@Nullable Object stream, Attempt attempt) {
    if (stream != null && isOnSharedHeap(stream, attempt)) {
      ObjectsInStep.keep(stream, attempt);
    }
    return stream;
  }

  private static boolean isShared(@Nullable Object filled, Attempt attempt) {
    if (filled instanceof Buffer buffer && buffer.hasArray()) {
      return !attempt.isLocal(buffer.array());
    }
    return filled != null && !attempt.isLocal(filled);
  }

  private static boolean isSharedOffHeap(@Nullable Object buffers, Attempt attempt) {
    for (Object each : oneOrMany(buffers)) {
      if (each instanceof Buffer buffer && buffer.isDirect() && !attempt.isLocal(buffer)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Saves what the call may change in heap buffers. Their other uses are tracked, so they can only
   * be whole after a rollback if this one is undone too.
   */
  private static @Nullable Object saved(
      boolean withContents, @Nullable Object buffers, Attempt attempt) {
    for (Object each : oneOrMany(buffers)) {
      if (each instanceof Buffer buffer && !buffer.isDirect()) {
        attempt.write(buffer, POSITION, Kind.INT, buffer.position(), null);
        if (withContents && buffer.hasArray()) {
          int start = buffer.arrayOffset();
          save(buffer.array(), start + buffer.position(), start + buffer.limit(), attempt);
        }
      }
    }
    return buffers;
  }

  private static void save(Object array, int from, int to, Attempt attempt) {
    int kind = Kind.of(array.getClass().getComponentType());
    if (!attempt.openRangeToWrite(array, from, to, kind)) {
      for (int i = from; i < to; i++) {
        long offset = Layout.elementOffset(kind, i);
        attempt.write(array, offset, kind, attempt.read(array, offset, kind), null);
      }
    }
  }

  private static @Nullable Object[] oneOrMany(@Nullable Object buffers) {
    return buffers instanceof Object[] many ? many : new Object[] {buffers};
  }

  private static MethodHandle own(String name) {
    return Lookups.named(EffectCalls.class, name);
  }
}
