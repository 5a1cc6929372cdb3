package org.tacitstm.internal.transaction;

import java.util.function.Function;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.algorithm.MethodProfile;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.SteeringAlgorithm;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.memory.Word;
import org.tacitstm.internal.sync.SequenceLock;

/** What all transactions share: the algorithm, the settings, the waiters and the statistics. */
public final class Engine {
  /** Deuce commits on every exception but this one and its subclass, which ask for a rollback. */
  private static final String DEUCES_ROLLBACK = "org.deuce.transaction.TransactionException";

  final Algorithm algorithm;
  @Stable final SequenceLock gate;
  @Stable final @Nullable Word clock;
  @Stable final boolean steered;
  final int serialAfter;
  final double chaos;
  final boolean refusesEffects;
  private final boolean commitsOnException;
  final @Nullable Quiescence quiescence;
  @Stable final Waiters waiters = new Waiters();
  final SetAside setAside = new SetAside();
  final CounterRegistry counters = new CounterRegistry();

  /** Stands for a method in the attempts by which a sleeper compares what it read. */
  final MethodProfile comparing = new MethodProfile();

  /** Not volatile, since it does not matter which transaction is the first to see a change. */
  @Nullable Function<AtomicMethod, Tracer> tracers;

  private final String algorithmName;

  public Engine(Settings settings, Algorithm algorithm) {
    VolatileWrites.initialize();
    this.algorithm = algorithm;
    algorithmName = settings.text(Option.ALGORITHM);
    gate = algorithm.gate();
    clock = algorithm instanceof SpeculatingAlgorithm speculating ? speculating.clock() : null;
    steered = algorithm instanceof SteeringAlgorithm;
    serialAfter = serialAfter(settings, algorithm);
    chaos = settings.number(Option.CHAOS);
    refusesEffects = settings.is(Option.IRREVOCABLE, "fail");
    commitsOnException = settings.is(Option.ON_EXCEPTION, "commit");
    quiescence =
        settings.is(Option.PRIVATIZATION, "safe") && !algorithm.isPrivatizationSafe()
            ? new Quiescence(algorithm)
            : null;
  }

  public String algorithmName() {
    return algorithmName;
  }

  public Counters totals() {
    return counters.totals();
  }

  /** Gives each transaction from now on a tracer or, given null, none. */
  public void traceWith(@Nullable Function<AtomicMethod, Tracer> tracers) {
    this.tracers = tracers;
  }

  public SequenceLock gate() {
    return gate;
  }

  /** Returns the algorithm's {@link SpeculatingAlgorithm#clock}, if it has one. */
  public @Nullable Word clock() {
    return clock;
  }

  /** Tells whether attempts may run in place beside others, and so use direct twins. */
  public boolean isSteered() {
    return steered;
  }

  public boolean isOpaque() {
    return algorithm.isOpaque();
  }

  public boolean hasChaos() {
    return chaos > 0;
  }

  /** Tells whether an exception keeps the writes before it, in a method that does not say. */
  boolean commitsOn(Throwable thrown) {
    // A VirtualMachineError strikes anywhere, so what it leaves is no state that the user chose.
    if (!commitsOnException || thrown instanceof VirtualMachineError) {
      return false;
    }
    for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(DEUCES_ROLLBACK)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the number of losses before running alone, or -1 for never. */
  private static int serialAfter(Settings settings, Algorithm algorithm) {
    if (settings.find(Option.SERIAL_AFTER) == null) {
      return algorithm.defaultSerialAfter();
    }
    return settings.is(Option.SERIAL_AFTER, "never") ? -1 : settings.integer(Option.SERIAL_AFTER);
  }
}
