package org.tacitstm.internal.algorithm.hybrid;

import java.util.Locale;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.hybrid.htm.HardwareTransaction;
import org.tacitstm.internal.algorithm.hybrid.htm.Htm;
import org.tacitstm.internal.algorithm.hybrid.htm.Profile;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.sync.Presence;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * An algorithm that tries each transaction on the emulated {@link Htm}, and after some aborts in
 * software. Subclasses supply the two paths. All of them come from Brown and Ravi, <i>On the Cost
 * of Concurrency in Hybrid Transactional Memory</i> (2019); docs/hybrid.md lists the departures.
 */
public abstract class Hybrid implements SpeculatingAlgorithm {
  protected final Htm htm;

  /** Whether the fast path is the paper's starred variant, with direct accesses. */
  protected final boolean direct;

  final Presence commits = new Presence();
  final boolean threePath;

  /** A transaction that has lost fewer attempts than this may use the uninstrumented path. */
  final int uninstrumentedAttempts;

  /** A transaction that has lost this many attempts takes the slow path. */
  final int hardwareAttempts;

  /**
   * With three paths, how many slow attempts are running. The paper counts only those that write,
   * but a reader's validation would not notice an uninstrumented commit either.
   */
  final long[] slowAttempts = new long[1];

  private final SequenceLock gate = new SequenceLock();

  protected Hybrid(Settings settings) {
    direct = isOn(settings, Option.HTM_DIRECT);
    threePath = isOn(settings, Option.HTM_THREE_PATH);
    int attempts = settings.integer(Option.HTM_ATTEMPTS);
    uninstrumentedAttempts = threePath ? attempts : 0;
    hardwareAttempts = saturatedSum(uninstrumentedAttempts, attempts);
    String profile = settings.text(Option.HTM).toUpperCase(Locale.ROOT);
    htm =
        new Htm(
            direct ? Profile.POWER8 : Profile.valueOf(profile),
            settings.integer(Option.HTM_LINES),
            Runtime.getRuntime().availableProcessors(),
            settings.number(Option.HTM_SPURIOUS));
  }

  protected abstract HardwarePath newFastPath(HardwareTransaction hardware);

  protected abstract Path newSlowPath();

  @Override
  public final SequenceLock gate() {
    return gate;
  }

  @Override
  public final HybridSpeculation newSpeculation() {
    return new HybridSpeculation(this);
  }

  @Override
  public final void awaitCommits() {
    commits.awaitOccupants();
  }

  @Override
  public final int defaultSerialAfter() {
    return saturatedSum(hardwareAttempts, SpeculatingAlgorithm.super.defaultSerialAfter());
  }

  private static boolean isOn(Settings settings, Option option) {
    return settings.is(option, "true") && !settings.algorithm().ignores(option);
  }

  private static int saturatedSum(int first, int second) {
    return (int) Math.min((long) first + second, Integer.MAX_VALUE);
  }
}
