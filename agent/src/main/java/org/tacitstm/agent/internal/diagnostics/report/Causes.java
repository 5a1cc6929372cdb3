package org.tacitstm.agent.internal.diagnostics.report;

import org.tacitstm.internal.algorithm.AbortCause;

/** The causes of aborts, as the page explains them. */
final class Causes {
  private Causes() {}

  static String explain(AbortCause cause) {
    return switch (cause) {
      case READ_CONFLICT -> "Another transaction changed something that the attempt read.";
      case WRITE_CONFLICT ->
          "Another transaction held something that the attempt needed, or needed something that it"
              + " held. One lock can cover several fields of an object, or neighbouring elements"
              + " of an array.";
      case PREEMPTED ->
          "Another transaction needed the global lock, whatever data the two were using. One that"
              + " runs alone takes that lock. Under auto, so does every writer, except while slow"
              + " transactions or contention have made auto lock single objects instead.";
      case SPOILED_VALIDATION ->
          "Other commits kept arriving before the attempt could finish checking its reads.";
      case HTM_CONFLICT -> "Another thread touched an emulated cache line of the attempt.";
      case HTM_CAPACITY -> "The attempt did not fit the emulated hardware.";
      case HTM_SPURIOUS -> "The emulated hardware gave up for no reason, as htm.spurious allows.";
      case HTM_EXPLICIT -> "The hardware attempt found a software transaction in its way.";
      case HTM_NO_CONTEXT -> "Every emulated hardware thread was in use.";
      case NO_PROCESS -> "Other threads had leased all of the algorithm's processes.";
      case CHAOS -> "The chaos argument forced the abort.";
      case MUST_RUN_ALONE ->
          "The attempt reached a call that cannot be undone, and had to start again before it could"
              + " become irrevocable. Algorithms other than auto also start again, alone, to write"
              + " a volatile field or to read more than they can afford to validate.";
      case MUST_TAKE_LOCKS ->
          "The attempt reached I/O or a database, and started again with locks on what it uses, so"
              + " that transactions on other data need not wait for it.";
      case CLASS_INITIALIZATION -> "A class had to be initialized outside the transaction, once.";
      case FIRST_LOCK ->
          "The attempt synchronized on an immutable object, and started again to find out whether"
              + " it had created that object. This happens once for each class and thread at most.";
      case RETRY -> "The code called Stm.retry. The sleep that follows is not counted as lost.";
    };
  }
}
