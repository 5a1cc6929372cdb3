package org.tacitstm.agent.internal.diagnostics.races;

import java.util.IdentityHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.FieldsByOffset;
import org.tacitstm.agent.internal.diagnostics.races.LastValues.Finding;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.StackRoom;
import org.tacitstm.internal.transaction.Tracer;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/** Checks one transaction's accesses for races, and passes all on to the next tracer. */
final class RaceWatch implements Tracer {
  /** A location that the transaction keeps writing is examined at one in so many such accesses. */
  private static final int BLIND_ACCESSES = 1024;

  private static final int MOST_WRITES = 1 << 16;
  private static final int MOST_ARRAYS = 256;

  private final Races races;
  private final @Nullable Tracer next;
  private final LocationLog written = new LocationLog();

  /** The names of the fields that arrays were read from. */
  private final IdentityHashMap<Object, Supplier<String>> arrays = new IdentityHashMap<>(2);

  private int blindAccesses;

  /** The suspect for which the transaction asked to run alone, which may have restarted it. */
  private @Nullable Suspect pending;

  private @Nullable Access access;

  RaceWatch(Races races, @Nullable Tracer next) {
    this.races = races;
    this.next = next;
  }

  @Override
  public void began() {
    if (next != null) {
      next.began();
    }
  }

  @Override
  public void beforeRead(Object base, long offset, int kind) {
    Finding unused = check(base, offset, kind);
    Object value = kind == Kind.REFERENCE ? Memory.loadReference(base, offset) : null;
    if (value != null && value.getClass().isArray() && !base.getClass().isArray()) {
      name(value, () -> nameOf(FieldsByOffset.find(base, offset)));
    }
    if (next != null) {
      next.beforeRead(base, offset, kind);
    }
  }

  @Override
  public void beforeWrite(Object base, long offset, int kind) {
    if (check(base, offset, kind) != Finding.IN_USE && written.size() < MOST_WRITES) {
      written.add(base, offset, kind, 0);
      races.lastValues.beforeWrite(base, offset);
    }
    if (next != null) {
      next.beforeWrite(base, offset, kind);
    }
  }

  @Override
  public void foundArray(Object array, String field) {
    name(array, () -> field);
    if (next != null) {
      next.foundArray(array, field);
    }
  }

  @Override
  public void becameIrrevocable(String reason) {
    if (next != null) {
      next.becameIrrevocable(reason);
    }
  }

  @Override
  public void beforeUndo(AbortCause cause, boolean reachedCommit) {
    if (next != null) {
      next.beforeUndo(cause, reachedCommit);
    }
  }

  @Override
  public void afterUndo() {
    settleWrites();
    if (next != null) {
      next.afterUndo();
    }
  }

  @Override
  public void ended(boolean committed) {
    settleWrites();
    if (next != null) {
      next.ended(committed);
    }
  }

  private Finding check(Object base, long offset, int kind) {
    Finding finding = races.lastValues.visit(base, offset, kind);
    if (finding == Finding.CHANGED
        || (finding == Finding.IN_USE && ++blindAccesses % BLIND_ACCESSES == 0)
        || (pending != null && pending == Suspect.find(base, offset))) {
      examine(base, offset, kind);
    }
    return finding;
  }

  private void examine(Object base, long offset, int kind) {
    Suspect known = Suspect.find(base, offset);
    if (known == pending) {
      pending = null;
    }
    if ((known != null && !known.isDue()) || !races.hasTimeToPause() || !hasStackRoom()) {
      return;
    }
    Transaction transaction = Transactions.current();
    if (known == null) {
      transaction.runOutside(() -> Suspect.add(base, offset));
    }
    Suspect suspect = Suspect.find(base, offset);
    if (suspect == null || !suspect.isDue()) {
      return;
    }
    transaction.runOutside(() -> access = Access.onThisStack());
    Access found = access;
    if (found == null) {
      suspect.postpone();
      return;
    }
    // Alone, it sees no other transaction's writes, and no data that one has made private.
    pending = suspect;
    transaction.attempt().continueAlone();
    pending = null;
    if (suspect.isDue() && races.changesDuringPause(suspect, base, offset, kind)) {
      transaction.runOutside(() -> races.report(suspect, describe(suspect, base), found));
    }
  }

  private String describe(Suspect suspect, Object base) {
    if (suspect.field != null) {
      return nameOf(suspect.field);
    }
    Supplier<String> holder = arrays.get(base);
    return "an element of " + (holder != null ? holder.get() : base.getClass().getTypeName());
  }

  private void name(Object array, Supplier<String> field) {
    if (arrays.size() == MOST_ARRAYS) {
      arrays.clear();
    }
    arrays.put(array, field);
  }

  private void settleWrites() {
    for (int entry = 0; entry < written.size(); entry++) {
      races.lastValues.afterWrite(written.base(entry), written.offset(entry), written.kind(entry));
    }
    written.clear();
  }

  private static String nameOf(@Nullable FieldInfo field) {
    return field == null ? "an array" : field.owner().type().getName() + "." + field.name();
  }

  private static boolean hasStackRoom() {
    try {
      StackRoom.require();
      return true;
    } catch (StackOverflowError full) {
      return false;
    }
  }
}
