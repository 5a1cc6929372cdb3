package org.tacitstm.benchmarks.suite;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;

/**
 * A measured JVM's side of {@link Turns}. It poses as a profiler, since JMH's workers would spin
 * while a set-up method waited.
 */
public final class TurnTaker implements InternalProfiler {
  private final int port;
  private final Watchdog watchdog = new Watchdog();
  private @Nullable Socket turns;

  /** JMH also makes one in the JVM that starts the others, so this does not yet connect. */
  public TurnTaker(String port) {
    this.port = Integer.parseInt(port);
  }

  @Override
  public String getDescription() {
    return "Waits for this JVM's turn before each iteration";
  }

  @Override
  public void beforeIteration(BenchmarkParams run, IterationParams iteration) {
    watchdog.disarm();
    try {
      if (turns == null) {
        turns = new Socket(InetAddress.getLoopbackAddress(), port);
      } else {
        turns.getOutputStream().write(0);
      }
      if (turns.getInputStream().read() < 0) {
        throw new EOFException("the suite has ended");
      }
    } catch (IOException failure) {
      throw new UncheckedIOException("cannot wait for a turn", failure);
    }
    watchdog.arm(iteration);
  }

  @Override
  public List<Result<?>> afterIteration(
      BenchmarkParams run, IterationParams iteration, IterationResult result) {
    return List.of();
  }
}
