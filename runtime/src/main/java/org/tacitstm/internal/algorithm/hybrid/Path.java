package org.tacitstm.internal.algorithm.hybrid;

import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.log.WriteSet;

/**
 * One way for a thread to run an attempt. The methods are those of {@link Speculation}, less the
 * gate, which {@link HybridSpeculation} attends to.
 */
public interface Path {
  void begin();

  long load(Object base, long offset, int kind);

  @Nullable Object loadReference(Object base, long offset);

  default void claim(Object base, long offset) {}

  /** Makes the attempt take effect, whether or not it has written. */
  void commit(WriteSet writes);

  void release();

  default long loggedReads() {
    return 0;
  }

  /** Returns how many entries of its read sets this path has checked again. */
  default long validationSteps() {
    return 0;
  }
}
