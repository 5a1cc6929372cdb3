package org.tacitstm.benchmarks.peer;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An STM whose data lives in refs. A JVM of the suite loads only one, so the JIT inlines through
 * this interface.
 *
 * @param <T> the running transaction
 * @param <R> a ref
 */
public interface RefStm<T, R> {
  /** What a transaction does, so that the STM can run it in the cheapest serializable way. */
  enum Access {
    READ,
    /** Reads a great deal while others write. */
    LONG_READ,
    /** Writes all that it reads, so that snapshot isolation is enough. */
    OVERWRITE,
    /** Writes a part of what it reads, so that write skew must be prevented. */
    UPDATE
  }

  <V> V atomically(Access access, Function<T, V> body);

  R newRef(@Nullable Object value);

  @Nullable Object get(T transaction, R ref);

  void set(T transaction, R ref, @Nullable Object value);

  default R newLong(long value) {
    return newRef(value);
  }

  default long getLong(T transaction, R ref) {
    return (Long) requireNonNull(get(transaction, ref));
  }

  default void setLong(T transaction, R ref, long value) {
    set(transaction, ref, value);
  }
}
