package org.tacitstm.agent.internal.diagnostics;

import org.tacitstm.agent.internal.AgentJar;
import org.tacitstm.agent.internal.diagnostics.tally.Tally;
import org.tacitstm.agent.internal.diagnostics.trace.Tracing;
import org.tacitstm.internal.link.Installation;

/** What the report, the JMX bean and the JFR events share. A run with none never loads it. */
public final class Diagnostics {
  public static final Tracing TRACING = new Tracing(Installation.engine());
  public static final Tally TALLY = new Tally(TRACING);

  static {
    AgentJar.loadPackage(Tracing.class.getPackageName());
    AgentJar.loadPackage(Tally.class.getPackageName());
  }

  private Diagnostics() {}
}
