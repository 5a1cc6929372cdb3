package org.tacitstm.internal.algorithm.auto;

import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Steering;
import org.tacitstm.internal.algorithm.SteeringAlgorithm;
import org.tacitstm.internal.locking.Phase;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * The default algorithm. It is one sequence lock (TML: Dalessandro and others, 2010) while that
 * serves, and two-phase locking when it does not: when a transaction is slow or may block, or when
 * the {@link Governor} measures that locking gets more done.
 */
public final class Auto implements SteeringAlgorithm {
  /** Lets tests and benchmarks fix the regime. */
  private static final String REGIME_PROPERTY = "tacit.internal.regime";

  /** An attempt beyond these waits for a seat. Each takes 10 KB. */
  private static final int MOST_SEATS = 1024;

  /** At most 512 KB, since each lock reads a word at random and should find it in the cache. */
  private static final int DIRECTORY_SLOTS =
      Integer.highestOneBit((int) Math.min(Runtime.getRuntime().maxMemory() / 1024, 1 << 16));

  final Phase phase;
  final Governor governor;
  final Turns turns;
  final Slowness slowness = new Slowness();
  final boolean mayExclude;

  /** Makes the algorithm. Without {@code mayExclude}, no loser takes the gate from its start. */
  public Auto(boolean mayExclude) {
    this(mayExclude, fixedRegime(), new Phase(MOST_SEATS, DIRECTORY_SLOTS));
    Phase.initialize();
  }

  Auto(boolean mayExclude, @Nullable Regime fixed, Phase phase) {
    this.mayExclude = mayExclude;
    this.phase = phase;
    governor = new Governor(fixed, phase::usage);
    turns = new Turns(phase.gate());
    if (fixed == Regime.LOCKING) {
      new AutoSteering(this, () -> 0).openPhase();
    }
  }

  @Override
  public SequenceLock gate() {
    return phase.gate();
  }

  @Override
  public Steering newSteering(LongSupplier commits) {
    return new AutoSteering(this, commits);
  }

  @Override
  public void awaitCommits() {
    // Every writer holds the gate or a seat, so whoever has seen the gate free has waited for it.
  }

  @Override
  public boolean isPrivatizationSafe() {
    return true;
  }

  private static @Nullable Regime fixedRegime() {
    String name = System.getProperty(REGIME_PROPERTY);
    return name == null ? null : Regime.valueOf(name.toUpperCase(Locale.ROOT));
  }
}
