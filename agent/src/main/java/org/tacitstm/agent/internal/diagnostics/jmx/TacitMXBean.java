package org.tacitstm.agent.internal.diagnostics.jmx;

import java.util.List;
import java.util.Map;
import org.tacitstm.agent.internal.diagnostics.tally.Facts;

/** The attributes of {@code org.tacitstm:type=Tacit}. Clients see only JMX's open types. */
public interface TacitMXBean {
  String getAlgorithm();

  long getCommits();

  long getRollbacks();

  long getIrrevocable();

  Map<String, Long> getAborts();

  /** Tells whether the lists below are being added to. The totals above always are. */
  boolean isTracing();

  void setTracing(boolean tracing);

  List<Facts.Method> getMethods();

  List<Facts.Conflict> getConflicts();

  List<Facts.IrrevocableCall> getIrrevocableCalls();

  /** Returns what {@code report=x.json} would write now. */
  String jsonReport();

  /** Returns what {@code report=x.html} would write now. */
  String htmlReport();
}
