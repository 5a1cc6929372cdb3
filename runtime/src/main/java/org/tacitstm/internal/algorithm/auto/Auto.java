package org.tacitstm.internal.algorithm.auto;

import org.tacitstm.internal.algorithm.lockbased.norec.Norec;
import org.tacitstm.internal.memory.Headers;

/**
 * The default algorithm: NOrec for transactions that gain by overlapping, and cheaper modes on the
 * same sequence lock for the rest. {@link ModeSelector} picks a {@link Mode} for each attempt.
 */
public final class Auto extends Norec {
  static {
    // Initialized now, since a class whose initializer overflows a barrier's stack stays broken.
    Object[] unused = {Claims.NONE, Claims.Outcome.GRANTED, Partition.End.FULL, Mode.PARTITIONED};
    int unusedHash = Headers.visibleHash(Claims.NONE);
  }

  final Pacer pacer = new Pacer(gate());
  final PartitionPolicy partitionPolicy;
  final Partitions partitions;

  public Auto() {
    this(new PartitionPolicy());
  }

  Auto(PartitionPolicy partitionPolicy) {
    this.partitionPolicy = partitionPolicy;
    partitions = new Partitions(gate(), partitionPolicy);
  }

  /** Tells whether attempts are steered to a partition whether or not it pays, for tests. */
  public boolean alwaysPartitions() {
    return partitionPolicy.isForced();
  }
}
