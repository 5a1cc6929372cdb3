package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.internal.barrier.VolatileBarriers;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Moves values of any type between locations. A cell is a private array of one element: reflection
 * on it does the boxing, widening and type checks that reflection on the real location would.
 */
public final class Cells {
  private Cells() {}

  /** Returns a handle that turns bits into a value of a primitive type. */
  static MethodHandle fromBits(Class<?> primitive) {
    MethodHandle decode =
        switch (Kind.of(primitive)) {
          case Kind.FLOAT -> Lookups.named(Float.class, "intBitsToFloat");
          case Kind.DOUBLE -> Lookups.named(Double.class, "longBitsToDouble");
          default -> MethodHandles.identity(long.class);
        };
    return MethodHandles.explicitCastArguments(
        decode, MethodType.methodType(primitive, long.class));
  }

  static MethodHandle toBits(Class<?> primitive) {
    MethodHandle encode =
        switch (Kind.of(primitive)) {
          case Kind.FLOAT -> Lookups.named(Float.class, "floatToRawIntBits");
          case Kind.DOUBLE -> Lookups.named(Double.class, "doubleToRawLongBits");
          default -> MethodHandles.identity(long.class);
        };
    return MethodHandles.explicitCastArguments(
        encode, MethodType.methodType(long.class, primitive));
  }

  /** Returns the bits that a location of this kind would give back after being given these. */
  static long normalized(long bits, int kind) {
    return switch (kind) {
      case Kind.BOOLEAN, Kind.BYTE -> (byte) bits;
      case Kind.CHAR -> (char) bits;
      case Kind.SHORT -> (short) bits;
      case Kind.INT, Kind.FLOAT -> (int) bits;
      default -> bits;
    };
  }

  static long offsetIn(int kind) {
    return Layout.elementOffset(kind, 0);
  }

  /** Reads a field as a twin would, into a private object. */
  static void readField(FieldInfo field, Object base, Object to, long toOffset, Attempt attempt) {
    if (field.isFinal() || field.isUntracked()) {
      copyPlainly(base, field.offset(), to, toOffset, field.kind());
    } else {
      if (field.isVolatile()) {
        attempt.beforeVolatileRead(base, field.offset(), field.kind());
      }
      read(base, field.offset(), to, toOffset, field.kind(), attempt);
    }
    Memory.acquireFence();
  }

  /** Writes a cell's value to a field as a twin would. */
  static void writeField(Object cell, FieldInfo field, Object base, Attempt attempt) {
    int kind = field.kind();
    if (field.isUntracked()) {
      Memory.releaseFence();
      copyPlainly(cell, offsetIn(kind), base, field.offset(), kind);
      Memory.fullFence();
    } else if (field.isVolatile()) {
      VolatileBarriers.writeField(
          base, field.offset(), kind, bits(cell, kind), reference(cell), attempt);
    } else if (field.isFinal()) {
      VolatileBarriers.write(
          base, field.offset(), kind, bits(cell, kind), reference(cell), attempt);
    } else {
      write(cell, base, field.offset(), kind, attempt);
    }
  }

  /** Reads a tracked location into a private object. */
  static void read(Object base, long offset, Object to, long toOffset, int kind, Attempt attempt) {
    if (kind == Kind.REFERENCE) {
      Memory.storeReference(to, toOffset, attempt.readReference(base, offset));
    } else {
      Memory.store(to, toOffset, kind, attempt.read(base, offset, kind));
    }
  }

  static void write(Object cell, Object base, long offset, int kind, Attempt attempt) {
    attempt.write(base, offset, kind, bits(cell, kind), reference(cell));
  }

  private static long bits(Object cell, int kind) {
    return kind == Kind.REFERENCE ? 0 : Memory.load(cell, offsetIn(kind), kind);
  }

  private static @Nullable Object reference(Object cell) {
    return cell instanceof Object[] references ? references[0] : null;
  }

  private static void copyPlainly(Object base, long offset, Object to, long toOffset, int kind) {
    if (kind == Kind.REFERENCE) {
      Memory.storeReference(to, toOffset, Memory.loadReference(base, offset));
    } else {
      Memory.store(to, toOffset, kind, Memory.load(base, offset, kind));
    }
  }
}
