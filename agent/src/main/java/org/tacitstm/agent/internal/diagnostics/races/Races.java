package org.tacitstm.agent.internal.diagnostics.races;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.AgentJar;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.diagnostics.Diagnostics;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.internal.transaction.Tracer;

/** What all transactions share of the check. It puts the check in front of their other tracers. */
public final class Races implements Function<@Nullable Tracer, Tracer> {
  /** Pauses take at most this long, and a part of the time since the start. */
  private static final long FREE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final int SHARE_OF_TIME = 4;

  final LastValues lastValues = new LastValues();

  private final Set<String> reported = ConcurrentHashMap.newKeySet();
  private final long startNanos = System.nanoTime();

  /** Written only by a transaction that runs alone. */
  private volatile long pausedNanos;

  private Races() {}

  /** Has every transaction checked from now on. */
  public static void check() {
    AgentJar.loadPackage(Races.class.getPackageName());
    Diagnostics.TRACING.decorateWith(new Races());
  }

  @Override
  public Tracer apply(@Nullable Tracer next) {
    return new RaceWatch(this, next);
  }

  boolean hasTimeToPause() {
    return pausedNanos < FREE_NANOS + (System.nanoTime() - startNanos) / SHARE_OF_TIME;
  }

  /**
   * Pauses a transaction that runs alone, just before an access, and tells whether the location
   * changed. Nothing can order such a write with the access, so it is a race.
   */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  boolean changesDuringPause(Suspect suspect, Object base, long offset, int kind) {
    boolean isReference = kind == Kind.REFERENCE;
    Object reference = isReference ? Memory.loadReference(base, offset) : null;
    long bits = isReference ? 0 : Memory.load(base, offset, kind);
    if (suspect.field != null && !suspect.isApplicationsField && reference == null && bits == 0) {
      return false; // It may be a cache, such as a map's key set, that any reader fills.
    }
    long start = System.nanoTime();
    long nanos = suspect.beginPause();
    boolean changed = false;
    while (!changed && System.nanoTime() - start < nanos) {
      Backoff.await(Backoff.YIELD_ROUNDS); // The shortest sleep.
      Memory.acquireFence(); // Keeps the load in the loop.
      changed =
          isReference
              ? Memory.loadReference(base, offset) != reference
              : Memory.load(base, offset, kind) != bits;
    }
    pausedNanos += System.nanoTime() - start;
    return changed;
  }

  /** Warns once for each of the application's fields, and for other data once for each line. */
  void report(Suspect suspect, String location, Access access) {
    if (suspect.isApplicationsField) {
      suspect.close();
    } else if (!reported.add(access.source())) {
      return;
    }
    Log.warn(
        "race on "
            + location
            + ": code outside any transaction wrote it while a transaction was using it at "
            + access.source()
            + "."
            + new Writers(access, Thread.getAllStackTraces()).describe(suspect)
            + " A lock does not keep transactions out, so make that code atomic too.");
  }
}
