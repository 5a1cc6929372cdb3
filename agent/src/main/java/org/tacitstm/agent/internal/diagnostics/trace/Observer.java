package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;

/** Is told what traced transactions did, on their own threads, while no attempt is running. */
public interface Observer {
  /**
   * The fields that a conflict was over; none if it was over nothing that the attempt had touched.
   *
   * @param inferred whether the field is only where the attempt stopped, and was not seen to change
   */
  record Blame(List<String> fields, boolean inferred) {
    static final Blame NONE = new Blame(List.of(), false);
  }

  /** An attempt that was undone so that another could follow. Only a conflict has blame. */
  record Aborted(
      String method, AbortCause cause, long nanos, int reads, int writes, @Nullable Blame blame) {}

  /** A whole transaction. Its sets and useful time are those of its last attempt. */
  record Ended(
      String method,
      boolean committed,
      long usefulNanos,
      long waitingNanos,
      long sleepingNanos,
      int reads,
      int writes,
      long accesses,
      @Nullable ForcingCall forcingCall,
      long irrevocableNanos) {}

  void aborted(Aborted attempt);

  void ended(Ended transaction);
}
