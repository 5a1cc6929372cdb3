package org.tacitstm.benchmarks.peer;

import clojure.lang.LockingTransaction;
import clojure.lang.Ref;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Clojure's refs, which give snapshot isolation. To rule out write skew, an update that writes also
 * sets one common ref. {@code ensure} would hold a read lock on every ref of the search path.
 */
public final class ClojureRefs implements RefStm<RefStm.Access, Ref> {
  private final Ref lastUpdate = new Ref(true);

  @Override
  @SuppressWarnings("unchecked") // The transaction returns what its body does.
  public <V> V atomically(Access access, Function<Access, V> body) {
    try {
      return (V) LockingTransaction.runInTransaction(() -> body.apply(access));
    } catch (RuntimeException unchecked) {
      throw unchecked;
    } catch (Exception checked) {
      throw new IllegalStateException(checked);
    }
  }

  @Override
  public Ref newRef(@Nullable Object value) {
    return new Ref(value);
  }

  @Override
  public @Nullable Object get(Access access, Ref ref) {
    return ref.deref();
  }

  @Override
  public void set(Access access, Ref ref, @Nullable Object value) {
    if (access == Access.UPDATE) {
      lastUpdate.set(true);
    }
    ref.set(value);
  }
}
