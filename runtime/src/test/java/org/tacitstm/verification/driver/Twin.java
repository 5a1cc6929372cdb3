package org.tacitstm.verification.driver;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.internal.locking.Keys;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.sync.SequenceLock;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.verification.explorer.Variables;

/**
 * The accesses that the agent emits, whose own barriers are bound to the JVM's one engine. A direct
 * twin's loads are plain, and enter the history once they are confirmed or otherwise show.
 */
final class Twin {
  private record Load(Access access, long value) {}

  private final Attempt attempt;
  private final Engine engine;
  private final SequenceLock gate;
  private final boolean direct;
  private final boolean locking;
  private final List<Load> unconfirmed = new ArrayList<>();
  private boolean alone;

  Twin(Attempt attempt, Engine engine, boolean direct, boolean logged) {
    this.engine = engine;
    gate = engine.gate();
    this.attempt = attempt;
    this.direct = direct && !logged;
    locking = attempt.onlyLocks() && !logged;
  }

  long read(Access access) {
    long value;
    if (direct) {
      boolean unused = attempt.openRangeToRead(access.base(), 0, 1); // As a counted loop does.
      value = access.load();
      unconfirmed.add(new Load(access, value));
    } else if (locking) {
      if (!alone) {
        lock(access, false);
      }
      value = access.load();
      access.recordRead(value);
    } else {
      value = readLogged(access);
      access.recordRead(value);
    }
    return value;
  }

  private long readLogged(Access access) {
    if (attempt.isQuiet()) {
      long value = access.load();
      if (attempt.staysQuiet(gate, engine.clock())) {
        return value;
      }
    }
    return access.isReference()
        ? Variables.unbox(attempt.readReference(access.base(), access.offset()))
        : attempt.read(access.base(), access.offset(), access.kind());
  }

  void write(Access access) {
    if (direct) {
      if (attempt.openUnderGate(gate, access.base())) {
        attempt.undo().save(access.base(), access.offset(), access.kind());
      }
      exposeLoads();
      access.store();
    } else if (locking) {
      lock(access, true);
      attempt.undo().save(access.base(), access.offset(), access.kind());
      access.store();
    } else {
      attempt.write(
          access.base(), access.offset(), access.kind(), access.bits(), access.reference());
    }
  }

  void confirmLoads() {
    if (!unconfirmed.isEmpty()) {
      attempt.confirmReads();
      exposeLoads();
    }
  }

  /** Ends the atomic method, where a holder of the gate need not yield any more. */
  void confirmResult() {
    if (direct) {
      attempt.confirmResult(gate);
      exposeLoads();
    }
  }

  /** From here on it reads without locks, as the untracked code of an effect may. */
  void noteAlone() {
    alone = true;
  }

  /** An {@code int} is locked as a range, as a counted loop does it. */
  private void lock(Access access, boolean toWrite) {
    if (access.kind() == Kind.INT) {
      if (toWrite) {
        attempt.shield(access.base()); // Saving a range is an arraycopy, which the explorer misses.
      } else {
        boolean unused = attempt.openRangeToRead(access.base(), 0, 1);
      }
      return;
    }
    int part = Keys.partOf(access.base(), access.offset(), access.kind());
    if (!attempt.seemsToHold(access.base(), part, toWrite)) {
      attempt.lock(access.base(), part, toWrite);
    }
  }

  void exposeLoads() {
    for (Load load : unconfirmed) {
      load.access.recordRead(load.value);
    }
    unconfirmed.clear();
  }
}
