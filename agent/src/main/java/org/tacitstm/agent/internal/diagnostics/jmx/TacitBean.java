package org.tacitstm.agent.internal.diagnostics.jmx;

import static org.tacitstm.agent.internal.diagnostics.Diagnostics.TALLY;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;
import org.tacitstm.agent.internal.diagnostics.report.Report;
import org.tacitstm.agent.internal.diagnostics.tally.Facts;
import org.tacitstm.internal.transaction.Engine;

/** The bean that the {@code jmx} argument registers. */
public final class TacitBean implements TacitMXBean {
  private static final String NAME = "org.tacitstm:type=Tacit";

  private final Engine engine;

  private TacitBean(Engine engine) {
    this.engine = engine;
  }

  public static void register(Engine engine, boolean tracing) {
    TacitBean bean = new TacitBean(engine);
    try {
      ManagementFactory.getPlatformMBeanServer().registerMBean(bean, new ObjectName(NAME));
    } catch (JMException e) {
      throw new IllegalArgumentException("jmx cannot register " + NAME + ": " + e, e);
    }
    bean.setTracing(tracing);
  }

  @Override
  public String getAlgorithm() {
    return engine.algorithmName();
  }

  @Override
  public long getCommits() {
    return engine.totals().commits();
  }

  @Override
  public long getRollbacks() {
    return engine.totals().rollbacks();
  }

  @Override
  public long getIrrevocable() {
    return engine.totals().irrevocable();
  }

  @Override
  public Map<String, Long> getAborts() {
    return engine.totals().abortsByCause();
  }

  @Override
  public boolean isTracing() {
    return TALLY.isRunning();
  }

  @Override
  public void setTracing(boolean tracing) {
    TALLY.setNeededBy(this, tracing);
  }

  @Override
  public List<Facts.Method> getMethods() {
    return TALLY.facts().methods();
  }

  @Override
  public List<Facts.Conflict> getConflicts() {
    return TALLY.facts().conflicts();
  }

  @Override
  public List<Facts.IrrevocableCall> getIrrevocableCalls() {
    return TALLY.facts().irrevocableCalls();
  }

  @Override
  public String jsonReport() {
    return Report.of(engine, TALLY.facts()).toJson();
  }

  @Override
  public String htmlReport() {
    return Report.of(engine, TALLY.facts()).toHtml();
  }
}
