package org.tacitstm.agent.internal.diagnostics.races;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.FieldsByOffset;
import org.tacitstm.agent.internal.library.Provenance;

/**
 * A field, or the elements of a type of array, that seems to be written outside transactions. Its
 * pauses grow longer, to meet a slow writer, and then rarer.
 */
final class Suspect {
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
  private static final int DOUBLINGS = 7;
  private static final int LONGEST_REST_IN_PAUSES = 16;

  /** By offset. Those of static fields are negated, and an array's are all 0. */
  private static final ClassValue<Map<Long, Suspect>> ALL =
      new ClassValue<>() {
        @Override
        protected Map<Long, Suspect> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  final @Nullable FieldInfo field;
  final boolean isApplicationsField;

  private volatile boolean closed;
  private volatile long dueNanos = System.nanoTime();

  /** Guarded by running alone. */
  private int pauses;

  private Suspect(Object base, long offset) {
    field = FieldsByOffset.find(base, offset);
    isApplicationsField =
        field != null && Provenance.of(field.owner().type()) == Provenance.APPLICATION;
    // The static fields of others' code are caches and counters, whose races are their authors'.
    closed =
        field == null
            ? !base.getClass().isArray()
            : field.isVolatile()
                || field.isUntracked()
                || (field.isStatic() && !isApplicationsField);
  }

  static @Nullable Suspect find(Object base, long offset) {
    return ALL.get(typeOf(base)).get(key(base, offset));
  }

  /** Must be called with the transaction set aside, since it loads classes. */
  static void add(Object base, long offset) {
    ALL.get(typeOf(base)).putIfAbsent(key(base, offset), new Suspect(base, offset));
  }

  boolean isDue() {
    return !closed && System.nanoTime() - dueNanos >= 0;
  }

  /** Follows an access at which a change would prove nothing. */
  void postpone() {
    dueNanos = System.nanoTime() + FIRST_PAUSE_NANOS;
  }

  /** Returns the length of the pause that is about to begin. */
  long beginPause() {
    long nanos = FIRST_PAUSE_NANOS << Math.min(pauses, DOUBLINGS);
    int rest = Math.max(0, pauses - DOUBLINGS);
    dueNanos = System.nanoTime() + nanos * (rest == 0 ? 0 : 1 + rest);
    pauses = Math.min(pauses + 1, DOUBLINGS + LONGEST_REST_IN_PAUSES);
    return nanos;
  }

  void close() {
    closed = true;
  }

  private static Class<?> typeOf(Object base) {
    return base instanceof Class<?> owner ? owner : base.getClass();
  }

  private static long key(Object base, long offset) {
    if (base instanceof Class) {
      return -offset;
    }
    return base.getClass().isArray() ? 0 : offset;
  }
}
