package org.tacitstm.benchmarks.scenario;

import java.util.List;

/** One thread's record of what it has done. */
public final class Client {
  /** The tally lies in the middle of an array, so that it shares no cache line. */
  private static final int PADDING = 16;

  private final int number;
  private final long[] padded = new long[2 * PADDING];

  public Client(int number) {
    this.number = number;
  }

  public static long sumOfTallies(List<Client> clients) {
    return clients.stream().mapToLong(Client::tally).sum();
  }

  /** Counts from zero. */
  public int number() {
    return number;
  }

  /** The sum of this thread's effects, in its scenario's terms. */
  public long tally() {
    return padded[PADDING];
  }

  /** Adds an effect to the tally, and returns the new tally. */
  public long add(long effect) {
    return padded[PADDING] += effect;
  }
}
