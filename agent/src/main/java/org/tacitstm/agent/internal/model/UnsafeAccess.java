package org.tacitstm.agent.internal.model;

import java.io.BufferedInputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.FieldsByOffset;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Effects;
import org.tacitstm.agent.internal.link.InitializationGuard;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.barrier.VolatileBarriers;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The JDK's own unchecked loads and stores on the heap, which strings, buffers and array
 * comparisons use. Off the heap they are effects.
 */
final class UnsafeAccess {
  private UnsafeAccess() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    String name = method.name();
    if (name.equals("allocateInstance")) {
      return Models.bound(UnsafeAccess.class, "allocate");
    }
    if (name.startsWith("copy")) {
      return keptOffHeap(3, copying(method, caller), method, caller);
    }
    if (name.equals("setMemory")) {
      return keptOffHeap(1, Models.bound(UnsafeAccess.class, "fill"), method, caller);
    }
    if (name.contains("And")) {
      return updating(method, caller);
    }
    MethodHandle otherwise = Calls.tracked(method, caller);
    if (!method.is(Opcodes.ACC_NATIVE) || !method.descriptor().startsWith("(Ljava/lang/Object;J")) {
      return otherwise;
    }
    MethodHandle onHeap;
    MethodType type = method.type();
    boolean ordered = name.endsWith("Volatile");
    if (name.startsWith("get")) {
      onHeap = getter(type.returnType(), ordered);
    } else {
      onHeap = setter(type.parameterType(2), ordered);
      otherwise = Effects.effect(Treatment.KEEP, Calls.direct(method, caller), method, caller);
    }
    return MethodHandles.guardWithTest(
        Lookups.named(UnsafeAccess.class, "isOnHeap"),
        MethodHandles.dropArguments(onHeap, 0, Object.class).asType(otherwise.type()),
        otherwise);
  }

  /**
   * For {@code sun.misc.Unsafe}, with which libraries speed up their accesses to arrays and fields.
   * Those that name an object are led to the JDK's own methods.
   */
  static MethodHandle ofPublic(MethodInfo method, Caller caller) throws Throwable {
    String name = method.name();
    boolean namesObject =
        method.descriptor().startsWith("(Ljava/lang/Object;J") || name.equals("allocateInstance");
    if (!namesObject || Provenance.of(caller.host()) != Provenance.LIBRARY) {
      return Calls.below(Treatment.MODEL, method, caller);
    }
    String internalName =
        name.replaceFirst("putOrdered(.*)", "put$1Release")
            .replace("Object", "Reference")
            .replace("AndSwap", "AndSet");
    Class<?> internal = Class.forName("jdk.internal.misc.Unsafe");
    Object instance = Lookups.named(internal, "getUnsafe").invoke();
    MethodHandle call =
        Calls.exactly(Resolver.method(internal, internalName, method.descriptor()), caller);
    return MethodHandles.dropArguments(call.bindTo(instance), 0, Object.class);
  }

  /** Runs a model if the argument at this index, which is written to, is on the heap. */
  private static MethodHandle keptOffHeap(
      int target, MethodHandle model, MethodInfo method, Caller caller) throws Throwable {
    MethodHandle kept =
        Effects.effect(Treatment.KEEP, Calls.direct(method, caller), method, caller);
    return MethodHandles.guardWithTest(
        MethodHandles.permuteArguments(
            Lookups.named(UnsafeAccess.class, "isOnHeap"),
            kept.type().changeReturnType(boolean.class),
            0,
            target),
        model.asType(kept.type()),
        kept);
  }

  /** For compare-and-set and its like. */
  private static MethodHandle updating(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle direct = Calls.direct(method, caller);
    if (Policy.isConcurrent(caller.host())) {
      return direct;
    }
    if (caller.host() == BufferedInputStream.class && caller.flavor() != Flavor.KEEPING) {
      return Models.bound(UnsafeAccess.class, "replace");
    }
    return MethodHandles.guardWithTest(
        MethodHandles.permuteArguments(
            Models.bound(UnsafeAccess.class, "isLocal"),
            direct.type().changeReturnType(boolean.class),
            1,
            direct.type().parameterCount() - 1),
        direct,
        Effects.opaque(direct, method.toString(), "it is an atomic update", caller));
  }

  static boolean isLocal(@Nullable Object base, Attempt attempt) {
    return base != null && attempt.isLocal(base);
  }

  /** A stream's buffer, which it replaces atomically only in case another thread closes it. */
  static boolean replace(
      Object unsafe,
      Object base,
      long offset,
      @Nullable Object expected,
      @Nullable Object value,
      Attempt attempt) {
    boolean isExpected = attempt.readReference(base, offset) == expected;
    if (isExpected) {
      attempt.write(base, offset, Kind.REFERENCE, 0, value);
    }
    return isExpected;
  }

  static void fill(
      Object unsafe, Object target, long from, long count, byte value, Attempt attempt) {
    for (long i = 0; i < count; i++) {
      ArrayBytes.write(target, from + i, Kind.BYTE, value, attempt);
    }
  }

  /** Stands for copyMemory, or for copySwapMemory, which has the width to reverse as well. */
  private static MethodHandle copying(MethodInfo method, Caller caller) {
    MethodHandle copy = Models.bound(UnsafeAccess.class, "copy", Effects.describe(method, caller));
    if (method.name().equals("copyMemory")) {
      copy = MethodHandles.insertArguments(copy, 5, 1L);
    }
    return MethodHandles.dropArguments(copy, 0, Object.class);
  }

  static void copy(
      String call,
      @Nullable Object source,
      long from,
      Object target,
      long to,
      long count,
      long width,
      Attempt attempt) {
    if (source == null) {
      attempt.transaction().beforeEffect(call);
    }
    boolean backwards = source == target && from < to;
    for (long done = 0; done < count; done += width) {
      long position = backwards ? count - width - done : done;
      long bits = 0;
      for (int i = 0; i < width; i++) {
        bits = (bits << Byte.SIZE) | readByte(source, from + position + i, attempt);
      }
      for (int i = 0; i < width; i++) {
        ArrayBytes.write(
            target, to + position + i, Kind.BYTE, (byte) (bits >>> (Byte.SIZE * i)), attempt);
      }
    }
  }

  private static long readByte(@Nullable Object array, long offset, Attempt attempt) {
    return array == null
        ? JdkInternals.loadNativeByte(offset) & 0xFF
        : ArrayBytes.read(array, offset, Kind.BYTE, attempt) & 0xFF;
  }

  static boolean isOnHeap(Object unsafe, @Nullable Object base) {
    return base != null;
  }

  static Object allocate(Object unsafe, Class<?> type, Attempt attempt)
      throws InstantiationException {
    InitializationGuard.ensure(type, attempt);
    return Guards.allocate(type, attempt);
  }

  private static MethodHandle getter(Class<?> type, boolean ordered) {
    return type.isPrimitive()
        ? MethodHandles.filterReturnValue(
            Models.bound(UnsafeAccess.class, "getBits", Kind.of(type), ordered),
            Cells.fromBits(type))
        : Models.bound(UnsafeAccess.class, "getReference", ordered);
  }

  private static MethodHandle setter(Class<?> type, boolean ordered) {
    MethodHandle put = Models.bound(UnsafeAccess.class, "put", Kind.of(type), ordered);
    return type.isPrimitive()
        ? MethodHandles.filterArguments(
            MethodHandles.insertArguments(put, 3, (Object) null), 2, Cells.toBits(type))
        : MethodHandles.insertArguments(put, 2, 0L);
  }

  static @Nullable Object getReference(boolean ordered, Object base, long offset, Attempt attempt) {
    if (ordered) {
      attempt.beforeVolatileRead(base, offset, Kind.REFERENCE);
    }
    return attempt.readReference(base, offset);
  }

  static long getBits(int kind, boolean ordered, Object base, long offset, Attempt attempt) {
    if (!ArrayBytes.isOtherWidth(base, kind)) {
      if (ordered) {
        attempt.beforeVolatileRead(base, offset, kind);
      }
      return attempt.read(base, offset, kind);
    }
    if (ordered) {
      attempt.noteVolatileRead();
    }
    return ArrayBytes.read(base, offset, kind, attempt);
  }

  static void put(
      int kind,
      boolean ordered,
      Object base,
      long offset,
      long bits,
      @Nullable Object reference,
      Attempt attempt) {
    boolean isShared = !attempt.isNew(base);
    boolean isVolatileField = isShared && isVolatileField(base, offset);
    if (ordered && isShared && !isVolatileField) {
      // Twins read such a location plainly, so the write cannot be hidden until the commit.
      attempt.transaction().beforeEffect("an ordered write to an element or a non-volatile field");
    }
    if (ArrayBytes.isOtherWidth(base, kind)) {
      ArrayBytes.write(base, offset, kind, bits, attempt);
    } else if (ordered || isVolatileField) {
      VolatileBarriers.writeField(base, offset, kind, bits, reference, attempt);
    } else {
      attempt.write(base, offset, kind, bits, reference);
    }
  }

  private static boolean isVolatileField(Object base, long offset) {
    FieldInfo field = FieldsByOffset.find(base, offset);
    return field != null && field.isVolatile() && !field.isUntracked();
  }
}
