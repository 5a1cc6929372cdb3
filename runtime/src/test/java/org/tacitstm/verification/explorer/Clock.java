package org.tacitstm.verification.explorer;

/**
 * An immutable vector clock: how far a thread has got, and how much of the others' work precedes
 * that. A thread's time advances with each store. A <em>moment</em> packs a thread and a time.
 */
final class Clock {
  static final int MOMENT_BITS = 21;

  private static final int TIME_BITS = 17;
  private static final int LATEST = (1 << TIME_BITS) - 1;
  private static final int[] NOTHING_KNOWN = new int[1 << (MOMENT_BITS - TIME_BITS)];

  final int moment;

  /** For each other thread, its latest moment that precedes this one. */
  private final int[] known;

  Clock(int thread) {
    this(thread << TIME_BITS, NOTHING_KNOWN);
  }

  private Clock(int moment, int[] known) {
    this.moment = moment;
    this.known = known;
  }

  static int threadOf(int moment) {
    return moment >>> TIME_BITS;
  }

  boolean follows(int earlier) {
    int thread = threadOf(earlier);
    return thread == 0 || thread == threadOf(moment) || known[thread] >= earlier;
  }

  Clock advanced() {
    return (moment & LATEST) == LATEST ? this : new Clock(moment + 1, known);
  }

  /** Returns the clock of this thread once it has loaded what another stored at that clock. */
  Clock after(Clock store) {
    if (follows(store.moment)) {
      return this;
    }
    int[] merged = new int[known.length];
    for (int thread = 0; thread < merged.length; thread++) {
      merged[thread] = Math.max(known[thread], store.known[thread]);
    }
    merged[threadOf(store.moment)] = store.moment;
    return new Clock(moment, merged);
  }
}
