package org.tacitstm.agent.internal.diagnostics.report;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.tacitstm.agent.internal.diagnostics.tally.Facts;
import org.tacitstm.agent.internal.kept.KeptChange;
import org.tacitstm.agent.internal.kept.KeptChanges;
import org.tacitstm.internal.transaction.Engine;

/** A report, component for component as its JSON has it. */
public record Report(
    int formatVersion,
    String writtenAt,
    String algorithm,
    String javaVersion,
    int processors,
    List<Facts.Method> methods,
    List<Facts.Conflict> conflicts,
    List<Facts.IrrevocableCall> irrevocableCalls,
    List<KeptChange> keptChanges) {

  /** Rises when a member is removed, renamed or changes its meaning, but not when one is added. */
  private static final int FORMAT_VERSION = 1;

  public static Report of(Engine engine, Facts facts) {
    return new Report(
        FORMAT_VERSION,
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        engine.algorithmName(),
        Runtime.version().toString(),
        Runtime.getRuntime().availableProcessors(),
        facts.methods(),
        facts.conflicts(),
        facts.irrevocableCalls(),
        KeptChanges.all());
  }

  public String toJson() {
    return Json.of(this);
  }

  public String toHtml() {
    return new Page(this).render();
  }
}
