package org.tacitstm.samples.support;

import static org.tacitstm.samples.support.Findings.number;

import java.util.concurrent.Callable;
import org.tacitstm.Statistics;
import org.tacitstm.Stm;

/** A program that checks its own result. */
public abstract class Sample implements Callable<Integer> {
  public abstract void run(Findings findings) throws InterruptedException;

  /** Only a sample that shows what goes wrong without the agent may run without it. */
  protected boolean needsAgent() {
    return true;
  }

  @Override
  public final Integer call() throws InterruptedException {
    boolean hasAgent = true;
    try {
      Stm.requireAgent();
    } catch (IllegalStateException absent) {
      if (needsAgent()) {
        throw new UsageException(String.valueOf(absent.getMessage()));
      }
      hasAgent = false;
    }
    Findings findings = new Findings();
    run(findings);
    findings.say(hasAgent ? statistics() : "There is no agent, so @Atomic did nothing.");
    System.out.println(findings);
    return findings.allHeld() ? 0 : 1;
  }

  private static String statistics() {
    Statistics counts = Stm.statistics();
    return "Algorithm %s: %s commits, %s aborts, %s irrevocable."
        .formatted(
            Stm.algorithm(),
            number(counts.commits()),
            number(counts.aborts()),
            number(counts.irrevocable()));
  }
}
