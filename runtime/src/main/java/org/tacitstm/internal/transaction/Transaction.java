package org.tacitstm.internal.transaction;

import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.Mode;
import org.tacitstm.internal.locking.Standing;

/**
 * A thread's transaction, from its outermost atomic call to that call's return. The descriptor is
 * reused. Every atomic call, nested or not, is driven like this:
 *
 * <pre>{@code
 * transaction.enter();
 * for (;;) {
 *   try {
 *     result = transaction.begin(method, attempt, engine) ? directTwin(...) : otherTwin(...);
 *     transaction.commit();
 *     break;
 *   } catch (Throwable thrown) {
 *     transaction.recover(method, thrown); // Returns only to run the outermost call again.
 *   }
 * }
 * transaction.leave(method, attempt, engine);
 * }</pre>
 *
 * <p>The driver first makes sure of a few kilobytes of stack, so that committing and undoing cannot
 * overflow it. It passes the attempt and the engine, which are also fields here, since the JIT has
 * the one at hand and takes the other for a constant.
 */
@Contended // Written by every transaction, and the collector may move it beside anything.
public final class Transaction {
  private final Engine engine;
  private final Attempt attempt;
  private final Counters counters;
  private final AttemptControl control;
  private final Hooks hooks = new Hooks();
  private final Scopes scopes;
  private final Retries retries = new Retries();
  private final Initializations initializations;

  private int depth;

  /** This is a first attempt that began without waiting, and has only read and written since. */
  private boolean routine;

  /** Why the attempt must not go on. It outlasts untracked code that swallows the abort. */
  private @Nullable AbortCause doom;

  private @Nullable String irrevocableBecause;
  private @Nullable String spawnedBy;
  private @Nullable Resource resource;
  private int cancellations;
  private @Nullable Map<Class<?>, Object> notes;
  private Standing.@Nullable Blockable blockable;

  /** The descriptor for transactions that run while this one is set aside. */
  private @Nullable Transaction standIn;

  /** The transaction that this descriptor's transactions run apart from, if any. */
  private @Nullable Suspension apartFrom;

  public Transaction(Engine engine) {
    this.engine = engine;
    attempt = new Attempt(this, engine);
    counters = engine.counters.register(this);
    control = new AttemptControl(engine, attempt);
    scopes = new Scopes(attempt, hooks);
    initializations = new Initializations(engine, this, control);
  }

  public Attempt attempt() {
    return attempt;
  }

  public boolean isActive() {
    return depth > 0;
  }

  @ForceInline
  public void enter() {
    if (depth == 0) {
      depth = 1;
    } else {
      throwIfDoomed();
      scopes.push();
      depth++;
    }
  }

  /** Starts an attempt, unless the call is nested. Returns whether to run the direct twin. */
  @ForceInline
  public boolean begin(AtomicMethod method, Attempt attempt, Engine constantEngine) {
    if (depth == 1
        && constantEngine.tracers == null
        && control.tryBeginRoutine(method, attempt, constantEngine)) {
      routine = true;
      return true;
    }
    return beginSlowPath(method);
  }

  /** Passes the point after which the call cannot fail, or throws. */
  @ForceInline
  public void commit() {
    if (!routine) {
      commitSlowPath();
    }
  }

  @ForceInline
  public void leave(AtomicMethod method, Attempt attempt, Engine constantEngine) {
    if (depth > 1) {
      leaveNested(!scopes.isRollbackOnly());
    } else if (routine) {
      routine = false;
      depth = 0;
      counters.countCommit();
      control.finishRoutine(method, attempt, constantEngine);
    } else {
      finish(method, !scopes.isRollbackOnly());
    }
  }

  /** Deals with whatever left the twin or the commit: throws it on, or prepares another attempt. */
  @DontInline
  public void recover(AtomicMethod method, Throwable thrown) throws Throwable {
    noticeCancellation();
    if (doom == null && thrown instanceof Abort abort) {
      doom(abort.reason());
    }
    if ((doom == null || doom == AbortCause.RETRY) && !control.isConsistent()) {
      doom(AbortCause.READ_CONFLICT);
    }
    if (depth > 1) {
      throw leaveNestedWith(method, thrown);
    }
    routine = false;
    long size = thrown instanceof OutOfMemoryError ? Overgrowth.sizeOf(attempt) : 0;
    if (doom == null) {
      endWithException(method, thrown);
    }
    if (doom == null) {
      throw Overgrowth.explain(StackTraces.cleaned(thrown), method, size);
    }
    prepareAnotherAttempt(method, doom);
  }

  /** Throws the abort that the attempt owes, if any. */
  @ForceInline
  public void throwIfDoomed() {
    noticeCancellation();
    AbortCause cause = doom;
    if (cause != null) {
      throw cause.abort();
    }
  }

  /**
   * Unwinds the attempt in order to wait.
   *
   * @param failure makes the exception for an elapsed timeout or, given null, for an interrupt
   */
  public void retry(
      @Nullable Duration timeout, Function<@Nullable Duration, RuntimeException> failure) {
    throwIfDoomed();
    if (irrevocableBecause != null) {
      throw new IllegalStateException(
          "Stm.retry cannot undo this transaction: it became irrevocable at " + irrevocableBecause);
    }
    if (control.borrowsGate()) {
      throw new IllegalStateException(
          "Stm.retry cannot wait while its thread has set another transaction aside, as it does"
              + " for a class initializer or loader, REQUIRES_NEW or NOT_SUPPORTED");
    }
    retries.request(timeout, failure);
    doom(AbortCause.RETRY);
    throwIfDoomed();
  }

  /** Goes on after a nested scope that retried. Returns false if it ended for another reason. */
  public boolean cancelRetry() {
    if (doom != AbortCause.RETRY) {
      return false;
    }
    doom = null;
    return true;
  }

  /** Returns the shortest timeout among the retries of alternatives that are still open. */
  public @Nullable Duration retryTimeout() {
    return retries.timeout();
  }

  /** Forgets the timeouts of an {@code orElse}, unless both of its branches have retried. */
  public void endAlternatives(@Nullable Duration timeoutBefore) {
    if (doom != AbortCause.RETRY) {
      retries.restoreTimeout(timeoutBefore);
    }
  }

  /** Makes the innermost atomic call end by being undone, even if it returns. */
  public void setRollbackOnly() {
    leaveRoutine();
    scopes.setRollbackOnly(true);
  }

  public void afterCommit(Runnable action) {
    leaveRoutine();
    hooks.add(Hooks.When.AFTER_COMMIT, action);
  }

  public void afterRollback(Runnable action) {
    leaveRoutine();
    hooks.add(Hooks.When.AFTER_ROLLBACK, action);
  }

  /** Registers the undoing of a change to thread-confined state, which the logs cannot hold. */
  public void onUndo(Runnable compensation) {
    leaveRoutine();
    hooks.add(Hooks.When.WHILE_UNDOING, compensation);
  }

  /** Returns what this attempt has enlisted, if anything. */
  public @Nullable Resource resource() {
    return resource;
  }

  /**
   * Precedes {@link #enlist}, and the getting of whatever the resource needs. It may restart the
   * attempt in a mode that can take part, or make it irrevocable.
   */
  public void prepareToEnlist(String call) {
    throwIfDoomed();
    if (irrevocableBecause == null && !control.prepareToBlock(false)) {
      beforeEffect(call);
    }
  }

  /** Makes a resource commit or roll back with this attempt, which has none yet. */
  public void enlist(Resource enlisted) {
    leaveRoutine();
    resource = enlisted;
    if (attempt.mode == Mode.LOCKING) {
      blockable = new Standing.Blockable(enlisted::cancel, cancellations);
      attempt.seat().standing().setBlockable(blockable);
    }
  }

  /** Tells whether a thread that waits for this attempt can make it leave its resource's calls. */
  public boolean givesWay() {
    return blockable != null && attempt.mode == Mode.LOCKING;
  }

  /** Identifies the open nested scopes, outermost first, by numbers that no other has had. */
  public long[] openScopes() {
    return scopes.identities();
  }

  /** Gives up the attempt over a conflict in its resource, unless it cannot be run again. */
  public void loseIfRevocable() {
    if (irrevocableBecause == null && !control.isStarving()) {
      doom(AbortCause.READ_CONFLICT);
      throwIfDoomed();
    }
  }

  public boolean isIrrevocable() {
    return irrevocableBecause != null;
  }

  /** Returns what an irrevocable transaction has noted of its effects, for as long as it runs. */
  public <T> T notes(Class<T> type, Supplier<T> blank) {
    Map<Class<?>, Object> all = notes != null ? notes : new IdentityHashMap<>(2);
    notes = all;
    return type.cast(all.computeIfAbsent(type, unused -> blank.get()));
  }

  /** Precedes a call, named for the user, that cannot be undone and could touch any data. */
  public void beforeEffect(String call) {
    checkEffectIsAllowed(call);
    becomeIrrevocable(call);
  }

  /**
   * Like {@link #beforeEffect}, for a call that touches only data which the caller goes on to
   * {@link Attempt#shield shield}. Other transactions may then run beside this one.
   *
   * @param mayBlock whether the call may wait, as I/O does
   */
  public void beforeConfinedEffect(String call, boolean mayBlock) {
    checkEffectIsAllowed(call);
    if (irrevocableBecause == null) {
      throwIfDoomed();
      leaveRoutine();
      initializations.lookAhead();
      if (mayBlock) {
        boolean unused = control.prepareToBlock(true);
      }
      control.continueCertain();
      noteIrrevocable(call);
    } else if (mayBlock) {
      control.noteBlocking();
    }
    publishVolatileWrites();
  }

  /** Precedes a call that hands work to another thread. */
  public void beforeSpawn(String call) {
    beforeEffect(call);
    spawnedBy = call;
  }

  /** Precedes a call that waits for another thread. */
  public void beforeAwait(String call) {
    if (spawnedBy != null) {
      throw refusalToWait(call + " after " + spawnedBy);
    }
    beforeEffect(call);
  }

  public static IllegalStateException refusalToWait(String call) {
    return new IllegalStateException(
        "A transaction cannot wait for work that it handed to another thread, since that work could"
            + " be waiting for the transaction. Use Stm.afterCommit. Refused: "
            + call);
  }

  /** Makes the transaction irrevocable, and the only one that runs. */
  public void becomeIrrevocable(String reason) {
    if (irrevocableBecause == null) {
      throwIfDoomed();
      leaveRoutine();
      initializations.lookAhead();
      continueAlone();
      noteIrrevocable(reason);
    } else {
      continueAlone();
    }
    publishVolatileWrites();
  }

  /** Runs a class's initializer outside this transaction. It may restart the attempt for that. */
  public void initialize(Initializer initializer) {
    throwIfDoomed();
    attempt.poll(); // An initializer is never undone, so an inconsistent view must not reach one.
    leaveRoutine();
    initializations.initialize(initializer);
  }

  /** Has the thread ask for the classes that it will need, when it next becomes irrevocable. */
  public void lookAheadWith(Supplier<List<Initializer>> foresight) {
    initializations.lookAheadWith(foresight);
  }

  /**
   * Runs code with this transaction set aside: atomic calls in it are transactions of their own.
   */
  @SuppressWarnings("Finally") // An attempt that has lost its locks must not even catch.
  public void runOutside(Runnable code) {
    Transaction other = standIn();
    other.control.standInFor(control);
    try {
      control.setAside();
      Transactions.setCurrent(other);
      code.run();
    } finally {
      Transactions.setCurrent(this);
      AbortCause interruption = control.resume();
      if (interruption != null) {
        doom(interruption);
        throwIfDoomed();
      }
    }
  }

  /**
   * Like {@link #runOutside}, for code that must run once, and whose work must outlast a rollback.
   * See {@link Suspension}.
   *
   * @param onKeptWrites is run if the code changed the same data outside any transaction
   */
  public void runApart(String call, Runnable code, Runnable onKeptWrites) {
    beforeEffect(call);
    Suspension suspension = new Suspension(call, attempt, apartFrom);
    Transaction other = standIn();
    other.apartFrom = suspension;
    try {
      runOutside(code);
    } finally {
      other.apartFrom = null;
      if (suspension.spareWhatOrdinaryCodeChanged()) {
        onKeptWrites.run();
      }
    }
  }

  private Transaction standIn() {
    if (standIn == null) {
      standIn = new Transaction(engine);
    }
    return standIn;
  }

  int depth() {
    return depth;
  }

  void continueAlone() {
    leaveRoutine();
    control.continueAlone();
  }

  @DontInline
  void reviewLocks() {
    if (resource == null) {
      control.reviewLocks();
    }
  }

  void leaveRoutine() {
    routine = false;
  }

  private void doom(AbortCause cause) {
    routine = false;
    doom = cause;
  }

  @DontInline
  private boolean beginSlowPath(AtomicMethod method) {
    if (depth == 1 && engine.tracers == null && control.tryJoinRoutinely(method)) {
      routine = true;
      return false;
    }
    if (depth == 1) {
      if (engine.tracers == null && attempt.tracer == null) {
        control.begin(method, retries.newWatchLog());
      } else {
        beginTraced(method);
      }
    }
    if (!method.revocable) {
      becomeIrrevocable(method.name());
    }
    return engine.steered && attempt.runsDirectly();
  }

  @DontInline
  private void beginTraced(AtomicMethod method) {
    Function<AtomicMethod, Tracer> tracers = engine.tracers;
    if (attempt.tracer == null && tracers != null) {
      attempt.tracer = tracers.apply(method);
    }
    // What would have been routine starts as that does, so that it meets the same conflicts.
    if (!control.tryBeginRoutine(method, attempt, engine)) {
      control.begin(method, retries.newWatchLog());
    }
    if (attempt.tracer != null) {
      attempt.unobserved = false;
      attempt.tracer.began();
    }
  }

  private void endTrace(boolean committed) {
    Tracer tracer = attempt.tracer;
    if (tracer != null) {
      attempt.tracer = null;
      tracer.ended(committed);
    }
  }

  private void checkEffectIsAllowed(String call) {
    if (irrevocableBecause == null && engine.refusesEffects) {
      throwIfDoomed();
      throw new IllegalStateException(
          "irrevocable=fail: the transaction would become irrevocable at " + call);
    }
  }

  private void noteIrrevocable(String reason) {
    throwIfDoomed(); // Its resource may have been cancelled until now.
    control.checkReadsAfterVolatileWrites();
    blockable = null;
    irrevocableBecause = reason;
    counters.countIrrevocable();
    if (attempt.tracer != null) {
      attempt.tracer.becameIrrevocable(reason);
    }
  }

  void publishVolatileWrites() {
    VolatileWrites writes = attempt.volatileWrites;
    if (writes != null) {
      if (writes.hidesReferences()) {
        continueAlone(); // Other transactions may be handed a new object, which no lock covers.
      }
      writes.publish();
    }
  }

  @ForceInline
  private void noticeCancellation() {
    if (blockable != null && doom == null && blockable.isCancelled()) {
      cancellations++;
      doom(AbortCause.WRITE_CONFLICT);
    }
  }

  @DontInline
  private void commitSlowPath() {
    throwIfDoomed();
    if (scopes.isRollbackOnly()) {
      if (!control.isConsistent()) {
        throw AbortCause.READ_CONFLICT.abort();
      }
    } else if (depth == 1) {
      commitAttempt();
    }
  }

  private void commitAttempt() {
    if (apartFrom != null) {
      apartFrom.refuseClashWith(attempt);
    }
    control.commit();
    if (irrevocableBecause == null) {
      control.checkReadsAfterVolatileWrites();
    }
    Resource enlisted = resource;
    if (enlisted != null) {
      stopCancellation();
      try {
        enlisted.commit();
      } catch (Throwable refusal) {
        throw Transaction.<RuntimeException>undeclared(refusal);
      }
      resource = null;
    }
    if (attempt.volatileWrites != null) {
      attempt.volatileWrites.publish();
    }
  }

  /** Throws a checked exception as it is. */
  @SuppressWarnings("unchecked")
  public static <X extends Throwable> Error undeclared(Throwable thrown) throws X {
    throw (X) thrown;
  }

  /** A commit that was cancelled halfway would have an unknown outcome, and must not run again. */
  private void stopCancellation() {
    if (blockable != null) {
      attempt.seat().standing().setBlockable(null);
      throwIfDoomed();
      blockable = null;
    }
  }

  private boolean commitsOn(AtomicMethod method, Throwable thrown) {
    return !scopes.isRollbackOnly() && (method.commitsOn(thrown) || engine.commitsOn(thrown));
  }

  @ForceInline
  private void leaveNested(boolean keepsWork) {
    depth--;
    if (keepsWork) {
      scopes.merge();
    } else {
      scopes.rollBack();
    }
  }

  private Throwable leaveNestedWith(AtomicMethod method, Throwable thrown) {
    AbortCause cause = doom;
    // After a conflict the whole attempt is about to be undone.
    leaveNested(cause == null ? commitsOn(method, thrown) : cause != AbortCause.RETRY);
    return cause == null ? thrown : cause.abort();
  }

  /** Commits or undoes the transaction, unless the commit meets a conflict and dooms it. */
  private void endWithException(AtomicMethod method, Throwable thrown) {
    if (!commitsOn(method, thrown) || !control.mayCommit()) {
      finish(method, false);
      return;
    }
    try {
      commitAttempt();
    } catch (Abort abort) {
      doom = abort.reason();
      return;
    } catch (Throwable failure) {
      finish(method, false);
      throw failure;
    }
    finish(method, true);
  }

  private void prepareAnotherAttempt(AtomicMethod method, AbortCause cause) {
    try {
      doom = null;
      counters.countAbort(cause);
      Tracer tracer = attempt.tracer;
      if (tracer != null) {
        tracer.beforeUndo(cause, !control.mayCommit());
      }
      undoAttempt();
      control.rollBack(method, cause);
      if (tracer != null) {
        tracer.afterUndo();
      }
      Hooks.Due due = hooks.takeAfterRollback();
      if (due != null) {
        runOutside(due);
      }
      if (cause == AbortCause.RETRY) {
        control.stopHoldingGate();
        retries.await(engine, method, attempt, control);
      } else if (cause == AbortCause.CLASS_INITIALIZATION) {
        initializations.runDeferred();
      }
      retries.forgetRequest();
    } catch (RuntimeException | Error failure) {
      finish(method, false);
      throw failure;
    }
  }

  /**
   * Undoes all of the attempt's work, while it still holds whatever keeps others from seeing it.
   */
  private void undoAttempt() {
    scopes.setRollbackOnly(false);
    control.undo();
    Resource enlisted = resource;
    if (enlisted != null) {
      resource = null;
      blockable = null;
      enlisted.rollBack();
    }
    hooks.undoFrom(0);
  }

  @DontInline
  private void finish(AtomicMethod method, boolean committed) {
    boolean wasIrrevocable = irrevocableBecause != null;
    Hooks.Due due;
    try {
      if (committed) {
        countCommit();
      } else {
        counters.countRollback();
        undoAttempt();
      }
    } finally {
      reset();
      try {
        control.finish(method, committed, wasIrrevocable);
      } finally {
        endTrace(committed);
        due = committed ? hooks.takeAfterCommit() : hooks.takeAfterRollback();
        retries.passOn();
      }
    }
    if (due != null) {
      due.run();
    }
  }

  private void countCommit() {
    counters.countCommit();
    if (attempt.mode == Mode.SPECULATIVE && attempt.speculation().isOnFastPath()) {
      counters.countFastPathCommit(attempt.speculation().isUninstrumented());
    } else if (Mode.isAlone(attempt.mode)) {
      counters.countAloneCommit();
    }
  }

  private void reset() {
    cancellations = 0;
    depth = 0;
    if (irrevocableBecause != null) {
      irrevocableBecause = null;
      spawnedBy = null;
      notes = null;
      attempt.watchedCallWithEffect = 0;
      attempt.undo.spareNothing();
    }
    retries.reset();
    initializations.reset();
  }
}
