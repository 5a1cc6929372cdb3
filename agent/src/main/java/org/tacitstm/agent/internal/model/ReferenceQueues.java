package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Taking references from the collector's queues. A queue cannot be tracked, so an undo puts them
 * back. Otherwise a weak map would get its stale entries back, and never hear of them again.
 */
final class ReferenceQueues {
  private static final Class<?> ENTRY =
      ClassInfo.load("java.util.WeakHashMap$Entry", WeakHashMap.class);

  private static final long QUEUE = Layout.fieldOffset(WeakHashMap.class, "queue");
  private static final long TABLE = Layout.fieldOffset(WeakHashMap.class, "table");
  private static final long SIZE = Layout.fieldOffset(WeakHashMap.class, "size");
  private static final long HASH = Layout.fieldOffset(ENTRY, "hash");
  private static final long NEXT = Layout.fieldOffset(ENTRY, "next");
  private static final long VALUE = Layout.fieldOffset(ENTRY, "value");
  private static final long HEAD = Layout.fieldOffset(ReferenceQueue.class, "head");
  private static final long ENTRY_QUEUE = Layout.fieldOffset(Reference.class, "queue");
  private static final MethodHandle POLL = findPoll();

  private ReferenceQueues() {}

  static boolean isEmpty(@Nullable Object queue) {
    return Memory.loadReferenceVolatile(Checks.nonNull(queue), HEAD) == null;
  }

  static @Nullable Object poll(Object object, Attempt attempt) throws Throwable {
    ReferenceQueue<?> queue = (ReferenceQueue<?>) object;
    Reference<?> taken = (Reference<?>) POLL.invokeExact(queue);
    if (taken != null) {
      attempt.transaction().onUndo(() -> enqueueAgain(taken, queue));
    }
    return taken;
  }

  /** {@code WeakHashMap}'s own method takes a monitor, which would be an effect now and then. */
  static void expungeStaleEntries(Object map, Attempt attempt) throws Throwable {
    Object queue = Checks.nonNull(Memory.loadReference(map, QUEUE));
    for (Object entry = poll(queue, attempt); entry != null; entry = poll(queue, attempt)) {
      unlink(entry, map, attempt);
    }
  }

  private static void enqueueAgain(Reference<?> entry, ReferenceQueue<?> queue) {
    Memory.storeReference(entry, ENTRY_QUEUE, queue);
    entry.enqueue();
  }

  private static MethodHandle findPoll() {
    try {
      return Lookups.TRUSTED.findSpecial(
          ReferenceQueue.class,
          "poll",
          MethodType.methodType(Reference.class),
          ReferenceQueue.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ReferenceQueue.poll", e);
    }
  }

  private static void unlink(Object entry, Object map, Attempt attempt) {
    Object[] table = (Object[]) Checks.nonNull(attempt.readReference(map, TABLE));
    int bin = (int) Memory.load(entry, HASH, Kind.INT) & (table.length - 1);
    Object holder = table;
    long link = Layout.elementOffset(Kind.REFERENCE, bin);
    for (Object current = attempt.readReference(holder, link);
        current != null;
        current = attempt.readReference(holder, link)) {
      if (current == entry) {
        attempt.write(holder, link, Kind.REFERENCE, 0, attempt.readReference(entry, NEXT));
        attempt.write(entry, VALUE, Kind.REFERENCE, 0, null);
        attempt.write(map, SIZE, Kind.INT, attempt.read(map, SIZE, Kind.INT) - 1, null);
        return;
      }
      holder = current;
      link = NEXT;
    }
  }
}
