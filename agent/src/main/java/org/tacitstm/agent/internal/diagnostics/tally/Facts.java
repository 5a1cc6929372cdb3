package org.tacitstm.agent.internal.diagnostics.tally;

import java.util.List;
import java.util.Map;

/**
 * What the traced transactions have done, each list with its worst first. The names of these
 * records' components are those of the JSON report and of the JMX bean, so they must not change.
 */
public record Facts(
    List<Method> methods, List<Conflict> conflicts, List<IrrevocableCall> irrevocableCalls) {

  /** The transactions that an atomic method began. */
  public record Method(
      String name,
      long commits,
      long rollbacks,
      long irrevocable,
      Map<String, Long> aborts,
      long unattributedAborts,
      long usefulNanos,
      long abortedNanos,
      long waitingNanos,
      long sleepingNanos,
      SetSize readSet,
      SetSize writeSet) {

    public long totalAborts() {
      return aborts.values().stream().mapToLong(Long::longValue).sum();
    }

    public long lostNanos() {
      return abortedNanos + waitingNanos;
    }
  }

  /** The distinct shared locations of committed attempts. */
  public record SetSize(double mean, long max) {}

  /** The aborts that a field is blamed for, in all and by the method that lost. */
  public record Conflict(String field, long aborts, long inferred, Map<String, Long> methods) {}

  /** The transactions of one method that became irrevocable at one call, from one source line. */
  public record IrrevocableCall(
      String call,
      String source,
      String method,
      long count,
      long aloneNanos,
      String advice,
      List<String> stack) {}
}
