package org.tacitstm.internal.transaction;

import java.lang.reflect.Array;
import java.util.concurrent.ThreadLocalRandom;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Mode;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.locking.Keys;
import org.tacitstm.internal.locking.Seat;
import org.tacitstm.internal.log.NewObjects;
import org.tacitstm.internal.log.UndoLog;
import org.tacitstm.internal.log.ValuesRead;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * The current attempt's view of memory, which every twin takes as its last argument. What an access
 * to shared data involves depends on the attempt's {@link Mode}. Objects that the attempt created
 * are private to it, and are accessed in place in every mode.
 *
 * <p>Logging is kept out of line. Inlined at every access, it makes twins so large that the JIT
 * takes seconds over one transaction.
 */
@Contended // Written by every transaction, and the collector may move it beside anything.
public final class Attempt {
  @SuppressWarnings("StaticAssignmentOfThrowable") // As a constant, a throw can become a jump.
  private static final Abort PREEMPTED = AbortCause.PREEMPTED.abort();

  /** Barriers use the public fields directly: each layer of calls costs the JIT time in twins. */
  public final NewObjects created = new NewObjects();

  final UndoLog undo = new UndoLog(created);

  /** The buffered writes. An attempt in place notes its writes here only while it is watched. */
  final WriteSet writes;

  int mode = Mode.IDLE;

  /** The gate's version as the attempt knows it, unless it takes locks. */
  public long gateVersion;

  /** What {@link Speculation#expectNoWrites} returned, for as long as that holds. */
  long quietClock = Speculation.NOT_QUIET;

  /** The seat, in the modes that take locks. */
  @Nullable Seat seat;

  /** Nothing observes or disturbs single accesses: no watch, no tracer and no chaos. */
  boolean unobserved = true;

  /** The shared reads with their values, kept only when {@code retry} needs them. */
  @Nullable ValuesRead watched;

  /** The changes of {@link UnlistedClasses} that came before this attempt, at least. */
  int listingsSeen = UnlistedClasses.changes();

  boolean watchedVolatile;
  @Nullable Tracer tracer;
  @Nullable VolatileWrites volatileWrites;

  /** How many calls into code that is taken for a plain library's are under way. */
  public int watchedCalls;

  /** The innermost of them beneath which an effect has turned up, counted from 1, or else 0. */
  public int watchedCallWithEffect;

  private final @Nullable Speculation speculation;
  private final Transaction transaction;
  private final SequenceLock gate;
  private final double chaos;

  Attempt(Transaction transaction, Engine engine) {
    this.transaction = transaction;
    speculation =
        engine.algorithm instanceof SpeculatingAlgorithm shared ? shared.newSpeculation() : null;
    writes = speculation == null ? new WriteSet() : speculation.writes();
    gate = engine.gate;
    chaos = engine.chaos;
  }

  public Transaction transaction() {
    return transaction;
  }

  @ForceInline
  public UndoLog undo() {
    return undo;
  }

  /** Reads a primitive, in any mode. */
  @DontInline
  public long read(Object base, long offset, int kind) {
    if (mode != Mode.SPECULATIVE || !unobserved) {
      return readSlowPath(base, offset, kind);
    }
    return isNew(base) ? Memory.load(base, offset, kind) : speculation().read(base, offset, kind);
  }

  /** Reads a reference, in any mode. */
  @DontInline
  public @Nullable Object readReference(Object base, long offset) {
    if (mode != Mode.SPECULATIVE || !unobserved) {
      return readReferenceSlowPath(base, offset);
    }
    return isNew(base)
        ? Memory.loadReference(base, offset)
        : speculation().readReference(base, offset);
  }

  /** Tells whether a plain load can stand for a read, if {@link #staysQuiet} after it. */
  @ForceInline
  public boolean isQuiet() {
    return quietClock != Speculation.NOT_QUIET;
  }

  /** Vouches for a plain load, unless somebody may have stored. Callers pass constants. */
  @ForceInline
  public boolean staysQuiet(SequenceLock constantGate, Word constantClock) {
    // The fence in isUnchanged keeps the load before the clock's, too.
    if (constantGate.isUnchanged(gateVersion) && constantClock.getVolatile() == quietClock) {
      return true;
    }
    quietClock = Speculation.NOT_QUIET;
    return false;
  }

  /** Writes {@code reference} or {@code bits}, whichever the kind calls for, in any mode. */
  @DontInline
  public void write(Object base, long offset, int kind, long bits, @Nullable Object reference) {
    long ordinal = created.ordinalOf(base);
    if (ordinal == NewObjects.ABSENT) {
      if (volatileWrites != null && volatileWrites.covers(base, offset)) {
        writeVolatileField(base, offset, kind, bits, reference);
        return;
      }
      observeWrite(base, offset, kind);
      if (mode == Mode.SPECULATIVE) {
        quietClock = Speculation.NOT_QUIET;
        transaction.leaveRoutine();
        speculation().write(base, offset, kind, bits, reference);
        return;
      }
      openToWrite(base, offset, kind);
      if (watched != null) {
        // Only so that reading the value back is not watched: it is undone before any sleep.
        writes.put(writes.find(base, offset), base, offset, kind, bits, reference);
      }
    }
    if (ordinal < created.firstLocalOrdinal()) {
      undo.save(base, offset, kind);
    }
    if (kind == Kind.REFERENCE) {
      Memory.storeReference(base, offset, reference);
    } else {
      Memory.store(base, offset, kind, bits);
    }
  }

  /** Writes a volatile field of a shared object. See {@link VolatileWrites}. */
  public void writeVolatileField(
      Object base, long offset, int kind, long bits, @Nullable Object reference) {
    observeWrite(base, offset, kind);
    if (mode == Mode.SPECULATIVE) {
      throw AbortCause.MUST_RUN_ALONE.abort();
    }
    openToWrite(base, offset, kind);
    if (volatileWrites == null) {
      transaction.leaveRoutine();
      volatileWrites = new VolatileWrites(undo);
    }
    volatileWrites.put(base, offset, kind, bits, reference, transaction.depth());
    if (transaction.isIrrevocable()) {
      transaction.publishVolatileWrites();
    }
  }

  /** Precedes the reading of a volatile field. */
  public void beforeVolatileRead(Object base, long offset, int kind) {
    noteVolatileRead();
    if (volatileWrites != null && !isNew(base) && volatileWrites.hidesWrites()) {
      openToRead(base, offset, kind);
      if (volatileWrites.noteRead(base, offset, kind, created.count() + undo.records())) {
        volatileWrites.yieldToLaterWrite(base, offset);
        transaction.becomeIrrevocable("a wait on a volatile field after a volatile write");
      }
    }
  }

  /** Notes a read that another thread may overwrite without a transaction, and so unannounced. */
  public void noteVolatileRead() {
    if (watched != null) {
      watchedVolatile = true;
    }
  }

  /** Follows a plain load, in a mode that checks the gate. Callers pass that as a constant. */
  @ForceInline
  public void confirmReads(SequenceLock constantGate) {
    if (!constantGate.isUnchanged(gateVersion)) {
      throw PREEMPTED;
    }
  }

  /** Follows plain loads of what has been opened, in any mode in place. */
  public void confirmReads() {
    if (Mode.checksGate(mode)) {
      confirmReads(gate);
    }
  }

  /** Ends a direct twin. A holder of the gate that has got this far need not yield. */
  @ForceInline
  public void confirmResult(SequenceLock constantGate) {
    if (mode == Mode.OPTIMISTIC) {
      confirmReads(constantGate);
    }
  }

  /**
   * Precedes a store in a mode that checks the gate. Returns whether to log it. Having taken the
   * gate, the attempt has confirmed its loads so far.
   */
  @ForceInline
  public boolean openUnderGate(SequenceLock constantGate, Object base) {
    // With the gate, logging is cheaper than asking whether the object is new. Undoing asks.
    return mode == Mode.OPTIMISTIC
        ? openOptimistically(constantGate, base)
        : !created.isLockedLocal(base);
  }

  /** Tells at a glance whether a lock is held, in a mode that takes locks. It may miss one. */
  @ForceInline
  public boolean seemsToHold(Object base, int part, boolean toWrite) {
    return seat().seemsToHold(Keys.of(Headers.visibleHash(base), part), toWrite);
  }

  /** Locks a part of an object unless the object is new, in a mode that takes locks. */
  @ForceInline
  public void lock(Object base, int part, boolean toWrite) {
    if (isNew(base)) {
      return;
    }
    int held = seat().lockCount();
    if (!seat().lock(Keys.of(Headers.hashOf(base), part), toWrite)) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
    reviewLocksSince(held);
  }

  /**
   * Prepares for plain loads of a range of elements, which {@link #confirmReads()} must follow.
   * Returns false if they have to be read one by one instead.
   */
  public boolean openRangeToRead(Object array, int from, int to) {
    if (mode == Mode.SPECULATIVE || !unobserved) {
      return isNew(array);
    }
    lockRange(array, from, to, false);
    return true;
  }

  /** Like {@link #openRangeToRead}, for loads and for stores to every element of the range. */
  public boolean openRangeToWrite(Object array, int from, int to, int kind) {
    long ordinal = created.ordinalOf(array);
    if (ordinal == NewObjects.ABSENT && from < to) {
      if (mode == Mode.SPECULATIVE || !unobserved) {
        return false;
      }
      if (mode == Mode.OPTIMISTIC) {
        takeGate(gate);
      }
      lockRange(array, from, to, true);
    }
    if (ordinal < created.firstLocalOrdinal()) {
      undo.saveRange(array, from, to, kind);
    }
    return true;
  }

  /** Keeps other transactions from an object that an effect is about to use untracked. */
  public void shield(Object shared) {
    if (shared.getClass().isArray()) {
      lockRange(shared, 0, Array.getLength(shared), true);
    } else if (Mode.takesLocks(mode)) {
      lock(shared, Keys.WHOLE, true);
    }
  }

  /** Tells whether locking twins can stand for logged ones. */
  @ForceInline
  public boolean onlyLocks() {
    return Mode.takesLocks(mode) && unobserved;
  }

  /** Tells whether plain loads followed by {@link #confirmReads()} can stand for reads. */
  public boolean readsInPlace() {
    return runsDirectly() && volatileWrites == null;
  }

  /** Tells whether direct twins can stand for logged ones. They toss for chaos by themselves. */
  public boolean runsDirectly() {
    return Mode.checksGate(mode) && watched == null && tracer == null;
  }

  /** Notes an object that no other thread can have seen. */
  public void adopt(Object newObject) {
    created.add(newObject);
  }

  @ForceInline
  public boolean isNew(Object candidate) {
    return created.ordinalOf(candidate) != NewObjects.ABSENT;
  }

  /** Tells whether untracked code may access an object: nothing would undo a write to it. */
  @ForceInline
  public boolean isLocal(Object candidate) {
    return created.ordinalOf(candidate) >= created.firstLocalOrdinal();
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
    transaction.continueAlone();
  }

  public void tossChaos() {
    if (chaos > 0 && !Mode.cannotLose(mode) && ThreadLocalRandom.current().nextDouble() < chaos) {
      throw AbortCause.CHAOS.abort();
    }
  }

  /** Aborts an attempt whose view may be inconsistent, as one in place or not opaque can be. */
  public void poll() {
    if (mode == Mode.SPECULATIVE) {
      speculation().poll();
    } else {
      confirmReads();
    }
  }

  @ForceInline
  @SuppressWarnings("NullAway") // Only a speculative attempt asks.
  Speculation speculation() {
    return speculation;
  }

  @ForceInline
  @SuppressWarnings("NullAway") // Only an attempt that takes locks asks.
  Seat seat() {
    return seat;
  }

  // No call lies between the CAS and its record, so a stack overflow cannot part them.
  @ForceInline
  boolean tryTakeGate(SequenceLock constantGate) {
    if (!constantGate.tryAcquire(gateVersion)) {
      return false;
    }
    gateVersion++;
    mode = Mode.EXCLUSIVE;
    return true;
  }

  /** Makes a shared location safe to load in place, if {@link #confirmReads()} follows. */
  void openToRead(Object base, long offset, int kind) {
    if (Mode.takesLocks(mode) && !seat().lock(Keys.of(base, offset, kind), false)) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
  }

  private void openToWrite(Object base, long offset, int kind) {
    if (mode == Mode.OPTIMISTIC) {
      takeGate(gate);
    } else if (Mode.takesLocks(mode) && !seat().lock(Keys.of(base, offset, kind), true)) {
      throw AbortCause.WRITE_CONFLICT.abort();
    }
  }

  @ForceInline
  private boolean openOptimistically(SequenceLock constantGate, Object base) {
    long ordinal = created.ordinalOf(base);
    if (ordinal == NewObjects.ABSENT) {
      takeGate(constantGate);
    }
    return ordinal < created.firstLocalOrdinal();
  }

  @ForceInline
  private void takeGate(SequenceLock constantGate) {
    // Also spares the winner a failing CAS, which would take its cache line.
    confirmReads(constantGate);
    if (!tryTakeGate(constantGate)) {
      throw PREEMPTED;
    }
  }

  private void lockRange(Object array, int from, int to, boolean toWrite) {
    if (Mode.takesLocks(mode) && from < to && !isNew(array)) {
      int length = Array.getLength(array);
      int first = Keys.chunk(from, length);
      int held = seat().lockCount();
      if (!seat().lockParts(Headers.hashOf(array), first, Keys.chunk(to - 1, length), toWrite)) {
        throw AbortCause.WRITE_CONFLICT.abort();
      }
      reviewLocksSince(held);
    }
  }

  @ForceInline
  private void reviewLocksSince(int held) {
    if ((held ^ seat().lockCount()) >= Seat.MANY_LOCKS) {
      transaction.reviewLocks();
    }
  }

  private void observeWrite(Object base, long offset, int kind) {
    if (tracer != null) {
      tracer.beforeWrite(base, offset, kind);
    }
    tossChaos();
  }

  @DontInline
  private long readSlowPath(Object base, long offset, int kind) {
    if (isNew(base)) {
      return Memory.load(base, offset, kind);
    }
    VolatileWrites.Write hidden = beforeSlowRead(base, offset, kind);
    if (hidden != null) {
      return hidden.bits();
    }
    long bits =
        mode == Mode.SPECULATIVE
            ? speculation().read(base, offset, kind)
            : Memory.load(base, offset, kind);
    ValuesRead log = afterSlowRead(base, offset);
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
    VolatileWrites.Write hidden = beforeSlowRead(base, offset, Kind.REFERENCE);
    if (hidden != null) {
      return hidden.reference();
    }
    Object value =
        mode == Mode.SPECULATIVE
            ? speculation().readReference(base, offset)
            : Memory.loadReference(base, offset);
    ValuesRead log = afterSlowRead(base, offset);
    if (log != null) {
      log.addReference(base, offset, value);
    }
    return value;
  }

  /** Opens a location, and returns the attempt's own write to it if that is not in memory. */
  private VolatileWrites.@Nullable Write beforeSlowRead(Object base, long offset, int kind) {
    if (tracer != null) {
      tracer.beforeRead(base, offset, kind);
    }
    tossChaos();
    openToRead(base, offset, kind);
    return volatileWrites == null ? null : volatileWrites.findHidden(base, offset);
  }

  /** Confirms a read, and returns the log to watch it in, if any. */
  private @Nullable ValuesRead afterSlowRead(Object base, long offset) {
    confirmReads();
    return watched != null && writes.find(base, offset) == WriteSet.ABSENT ? watched : null;
  }
}
