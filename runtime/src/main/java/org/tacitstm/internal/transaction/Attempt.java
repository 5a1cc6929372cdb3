package org.tacitstm.internal.transaction;

import java.lang.ref.WeakReference;
import java.util.concurrent.ThreadLocalRandom;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.algorithm.auto.Member;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.NewObjects;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * The current attempt's view of memory, which every twin takes as its last argument.
 *
 * <p>An attempt either speculates, leaving shared locations to the algorithm, or works in place. In
 * place it checks the gate after reading, takes the gate at its first write, and keeps an undo log.
 * In a partition it claims what it uses instead of checking. Objects that it created are private to
 * it, and are accessed in place either way.
 *
 * <p>Logging is kept out of line. Inlined at every access, it makes twins so large that the JIT
 * takes seconds over one transaction.
 */
@Contended // Written by every transaction, and the collector may move it beside anything.
public final class Attempt {
  @SuppressWarnings("StaticAssignmentOfThrowable") // As a constant, a throw can become a jump.
  private static final Abort PREEMPTED = AbortCause.PREEMPTED.abort();

  final Speculation speculation;
  final LocationLog undo = new LocationLog();
  final NewObjects created = new NewObjects();
  final Member member = new Member();

  /** The shared reads with their values, kept only when {@code retry} needs them. */
  @Nullable LocationLog watched;

  boolean watchedVolatile;

  @Nullable Tracer tracer;

  /** How many objects were created before the innermost scope began. */
  int createdBeforeScope;

  /** The gate's version as this attempt knows it; odd if the attempt holds the gate. */
  long gateVersion;

  boolean inPlace;

  /** Began in place in a partition, which holds the gate for it, and must claim what it uses. */
  boolean partitioned;

  /** Holds the gate, and is past being aborted by chaos or for another's sake. */
  boolean alone;

  /** Reads and writes of shared locations are simply the algorithm's. */
  boolean purelySpeculative;

  /** The last exception that a twin threw without having created it. */
  private @Nullable WeakReference<Object> sharedThrown;

  private final Transaction transaction;
  private final SequenceLock gate;
  private final double chaos;

  Attempt(Transaction transaction, Engine engine) {
    this.transaction = transaction;
    speculation = engine.algorithm.newSpeculation();
    gate = engine.gate;
    chaos = engine.chaos;
  }

  public Transaction transaction() {
    return transaction;
  }

  /** Reads a primitive, in any mode. */
  @DontInline
  public long read(Object base, long offset, int kind) {
    return purelySpeculative && !isNew(base)
        ? speculation.read(base, offset, kind)
        : readSlowPath(base, offset, kind);
  }

  /** Reads a reference, in any mode. */
  @DontInline
  public @Nullable Object readReference(Object base, long offset) {
    return purelySpeculative && !isNew(base)
        ? speculation.readReference(base, offset)
        : readReferenceSlowPath(base, offset);
  }

  /** Writes {@code reference} or {@code bits}, whichever the kind calls for, in any mode. */
  @DontInline
  public void write(Object base, long offset, int kind, long bits, @Nullable Object reference) {
    if (tracer != null && !isNew(base)) {
      tracer.beforeWrite(base, offset, kind);
    }
    tossChaos();
    if (inPlace) {
      if (partitioned) {
        claim(base, offset, true);
      }
      prepareWrite(base, offset, kind);
      if (watched != null) {
        // Only so that reading the value back is not watched: it is undone before any sleep.
        WriteSet own = speculation.writes();
        own.put(own.find(base, offset), base, offset, kind, bits, reference);
      }
    } else {
      int ordinal = created.ordinalOf(base);
      if (ordinal == NewObjects.ABSENT) {
        speculation.write(base, offset, kind, bits, reference);
        return;
      }
      if (ordinal < createdBeforeScope) {
        undo.addCurrent(base, offset, kind);
      }
    }
    if (kind == Kind.REFERENCE) {
      Memory.storeReference(base, offset, reference);
    } else {
      Memory.store(base, offset, kind, bits);
    }
  }

  /** Follows a load in place. Callers pass the gate so that it can be a constant. */
  @ForceInline
  public void confirmReads(SequenceLock constantGate) {
    if (!constantGate.isUnchanged(gateVersion)) {
      throw PREEMPTED;
    }
  }

  public void confirmReads() {
    confirmReads(gate);
  }

  /** Precedes a store in place, and confirms the loads so far. */
  @DontInline
  public void prepareWrite(Object base, long offset, int kind) {
    if (kind == Kind.REFERENCE) {
      logReference(gate, base, offset, Memory.loadReference(base, offset));
    } else {
      logPrimitive(gate, base, LocationLog.place(offset, kind), Memory.load(base, offset, kind));
    }
  }

  /** {@link #prepareWrite} for a caller that has loaded the old value, which this confirms too. */
  @ForceInline
  public void logPrimitive(SequenceLock constantGate, Object base, long place, long oldBits) {
    if (needsUndo(constantGate, base)) {
      undo.add(base, place, oldBits);
    }
  }

  /** Like {@link #logPrimitive}, for a reference. */
  @ForceInline
  public void logReference(
      SequenceLock constantGate, Object base, long offset, @Nullable Object oldValue) {
    if (needsUndo(constantGate, base)) {
      undo.addReference(base, offset, oldValue);
    }
  }

  /**
   * Precedes an access in a partition. Returns false only for a new object, which needs no claim.
   */
  @ForceInline
  public boolean claim(Object base, long offset, boolean toWrite) {
    return member.quicklyFinds(base, offset, toWrite) || claimSlowPath(base, offset, toWrite);
  }

  /**
   * Tells whether a partitioned attempt's earlier claims hold. It may have been withdrawn since.
   */
  @ForceInline
  public boolean keepsClaims() {
    return holdsGate();
  }

  /**
   * Precedes a store in a partition, and claims it unless the attempt has done so. Inlined, as only
   * hot methods get claiming twins.
   */
  @ForceInline
  public void prepareClaimingWrite(Object base, long offset, int kind, boolean claimed) {
    if (claimed ? keepsClaims() : member.quicklyFinds(base, offset, true)) {
      undo.addCurrent(base, offset, kind);
    } else {
      claimAndPrepareWrite(base, offset, kind);
    }
  }

  /** Tells whether claiming twins can stand for logged ones. */
  public boolean onlyClaims() {
    return partitioned && tracer == null && chaos == 0;
  }

  /** Tells whether plain loads followed by {@link #confirmReads()} can stand for reads. */
  public boolean readsInPlace() {
    return inPlace && !partitioned && watched == null && tracer == null;
  }

  /** Notes an object that no other thread can have seen. */
  @ForceInline
  public void adopt(Object newObject) {
    created.add(newObject);
  }

  @ForceInline
  public boolean isNew(Object candidate) {
    return created.ordinalOf(candidate) != NewObjects.ABSENT;
  }

  public void noteThrown(Object thrown) {
    if (!isNew(thrown)) {
      sharedThrown = new WeakReference<>(thrown);
    }
  }

  /**
   * Takes an exception from the JVM or from untracked code to be new, so that a handler may lock it
   * and what the handler adds to it outlasts a rollback.
   */
  public void noteCaught(Object thrown) {
    if (!isNew(thrown) && (sharedThrown == null || !sharedThrown.refersTo(thrown))) {
      adopt(thrown);
    }
  }

  /** Tells whether untracked code may access an object: nothing would undo a write to it. */
  public boolean isLocal(Object candidate) {
    return created.ordinalOf(candidate) >= createdBeforeScope;
  }

  /** Notes a read that another thread may overwrite without a transaction, and so unannounced. */
  public void noteVolatileRead() {
    if (watched != null) {
      watchedVolatile = true;
    }
  }

  /** Lets the diagnostics name an array after the final field that it was read from. */
  @ForceInline
  public void noteArray(@Nullable Object array, String field) {
    if (tracer != null && array != null) {
      tracer.foundArray(array, field);
    }
  }

  /** Goes on alone and in place, or else aborts so that the next attempt does. */
  public void continueAlone() {
    if (!inPlace || partitioned || !(holdsGate() || tryTakeGate(gate))) {
      throw AbortCause.MUST_RUN_ALONE.abort();
    }
    if (!alone) {
      transaction.leaveRoutine();
      alone = true;
    }
  }

  public void tossChaos() {
    if (chaos > 0 && !alone && ThreadLocalRandom.current().nextDouble() < chaos) {
      throw AbortCause.CHAOS.abort();
    }
  }

  /** Aborts an attempt whose view may be inconsistent, as one in place or not opaque can be. */
  public void poll() {
    if (inPlace) {
      confirmReads();
    } else {
      speculation.poll();
    }
  }

  @ForceInline
  boolean holdsGate() {
    return SequenceLock.isHeld(gateVersion);
  }

  /**
   * Restores what the innermost scope, whose entries start at {@code mark}, wrote in place. Objects
   * that the scope created keep their contents, since an exception may carry them out.
   */
  void restore(int mark) {
    restore(mark, createdBeforeScope);
  }

  /** Restores all that the attempt wrote to shared objects, and leaves its own as they are. */
  void restoreShared() {
    restore(0, 0);
  }

  private void restore(int mark, int firstObjectKept) {
    boolean canTellNewObjects = true;
    for (int entry = undo.size() - 1; entry >= mark; entry--) {
      boolean keep = false;
      try {
        keep = canTellNewObjects && created.ordinalOf(undo.base(entry)) >= firstObjectKept;
      } catch (VirtualMachineError noRoomForTheIndex) {
        canTellNewObjects = false; // Restoring them as well is the lesser harm.
      }
      if (!keep) {
        undo.store(entry);
      }
    }
  }

  @ForceInline
  private boolean needsUndo(SequenceLock constantGate, Object base) {
    if (holdsGate()) {
      // Logging is now cheaper than asking whether the object is new. Undoing asks.
      return !created.isNewest(base, createdBeforeScope);
    }
    // Also spares the winner a failing CAS, which would take its cache line.
    confirmReads(constantGate);
    int ordinal = created.ordinalOf(base);
    if (ordinal == NewObjects.ABSENT && !tryTakeGate(constantGate)) {
      throw PREEMPTED;
    }
    return ordinal < createdBeforeScope;
  }

  // No call lies between the CAS and its record, so a stack overflow cannot part them.
  @ForceInline
  private boolean tryTakeGate(SequenceLock constantGate) {
    if (!constantGate.tryAcquire(gateVersion)) {
      return false;
    }
    gateVersion++;
    return true;
  }

  @DontInline
  private boolean claimSlowPath(Object base, long offset, boolean toWrite) {
    if (isNew(base)) {
      return false;
    }
    member.claim(base, offset, toWrite);
    return true;
  }

  @DontInline
  private void claimAndPrepareWrite(Object base, long offset, int kind) {
    claimSlowPath(base, offset, true);
    prepareWrite(base, offset, kind);
  }

  @DontInline
  private long readSlowPath(Object base, long offset, int kind) {
    if (isNew(base)) {
      return Memory.load(base, offset, kind);
    }
    beforeSlowRead(base, offset, kind);
    long bits = inPlace ? Memory.load(base, offset, kind) : speculation.read(base, offset, kind);
    LocationLog log = afterSlowRead(base, offset);
    if (log != null) {
      log.add(base, offset, kind, bits);
    }
    return bits;
  }

  @DontInline
  private @Nullable Object readReferenceSlowPath(Object base, long offset) {
    if (isNew(base)) {
      return Memory.loadReference(base, offset);
    }
    beforeSlowRead(base, offset, Kind.REFERENCE);
    Object value =
        inPlace ? Memory.loadReference(base, offset) : speculation.readReference(base, offset);
    LocationLog log = afterSlowRead(base, offset);
    if (log != null) {
      log.addReference(base, offset, value);
    }
    return value;
  }

  private void beforeSlowRead(Object base, long offset, int kind) {
    if (tracer != null) {
      tracer.beforeRead(base, offset, kind);
    }
    tossChaos();
    if (partitioned) {
      member.claim(base, offset, false);
    }
  }

  /** Confirms a read, and returns the log to watch it in, if any. */
  private @Nullable LocationLog afterSlowRead(Object base, long offset) {
    if (inPlace) {
      confirmReads();
    }
    return watched != null && speculation.writes().find(base, offset) == WriteSet.ABSENT
        ? watched
        : null;
  }
}
