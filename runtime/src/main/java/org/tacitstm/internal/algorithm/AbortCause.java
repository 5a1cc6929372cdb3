package org.tacitstm.internal.algorithm;

/** Why an attempt was undone and its transaction run again. */
public enum AbortCause {
  /** Something that it read has changed. */
  READ_CONFLICT(true),
  /** Another transaction holds something that it needs. */
  WRITE_CONFLICT(true),
  /** Another transaction took the gate, or asked this one to yield it. */
  PREEMPTED(true),
  /** Commits kept arriving before it could finish checking its reads. */
  SPOILED_VALIDATION(true),
  /** Another's access to one of its cache lines invalidated its hardware tracking set. */
  HTM_CONFLICT(true),
  /** Its hardware tracking set was full. */
  HTM_CAPACITY(true),
  /** The hardware gave up for no reason, as {@code htm.spurious} allows. */
  HTM_SPURIOUS(true),
  /** It aborted its own hardware transaction, having found a slow one in its way. */
  HTM_EXPLICIT(true),
  /** Every emulated hardware thread was in use. */
  HTM_NO_CONTEXT(true),
  /** It came to commit under LP, and other threads had leased every process. */
  NO_PROCESS(true),
  /** The {@code chaos} argument forced it. */
  CHAOS(true),
  /**
   * It reached an effect, a volatile write or its {@link ReadLimit}, for which it has to run alone.
   */
  MUST_RUN_ALONE(false),
  /** It reached I/O or a database, which it does under locks so that other work can go on. */
  MUST_TAKE_LOCKS(false),
  /** It reached a class whose initializer has to run outside it. */
  CLASS_INITIALIZATION(false),
  /** It locked an immutable object that may be its own. The next attempt can tell. */
  FIRST_LOCK(false),
  /** It called {@code Stm.retry}. */
  RETRY(false);

  private final boolean loss;

  @SuppressWarnings("ImmutableEnumChecker") // It has no stack trace, cause or suppressed list.
  private final Abort abort = new Abort(this);

  AbortCause(boolean loss) {
    this.loss = loss;
  }

  /** Tells whether it counts towards {@code serialAfter}. */
  public boolean isLoss() {
    return loss;
  }

  /** Returns the error that ends an attempt for this cause. */
  public Abort abort() {
    return abort;
  }
}
