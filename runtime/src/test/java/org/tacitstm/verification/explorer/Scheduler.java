package org.tacitstm.verification.explorer;

/** Decides which thread takes each step of an execution. */
interface Scheduler {
  /** Notes an access, and tells whether it may conflict with another thread's. */
  boolean isContended(Worker worker, Cell cell, boolean isUpdate);

  /** Tells whether the running thread stops before a step, which others may be able to notice. */
  boolean preempts(Worker worker, Step.Type type, Cell cell, boolean isVisible);
}
