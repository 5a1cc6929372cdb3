package org.tacitstm.internal.algorithm.nonblocking.dstm;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.nonblocking.WriteBack;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * An attempt as the slots that it takes name it. Its identity serves as their version, so it is
 * never reused. Slots go on naming it when it is over, so it is one field that then holds nothing.
 */
final class Owner {
  private static final long STATUS = Layout.fieldOffset(Owner.class, "status");

  /**
   * A {@link Contender} while live, and a {@link WriteBack} from its commit until its values are
   * stored. Null after that or after an abort, which to others are the same.
   */
  @SuppressWarnings("unused") // Reached by offset.
  private @Nullable Object status;

  Owner(Contender contender) {
    status = contender;
  }

  /**
   * Runs the class initializer now. In a barrier it could overflow the stack, and fail for good.
   */
  static void initialize() {}

  @ForceInline
  @Nullable Object status() {
    return Memory.loadReferenceVolatile(this, STATUS);
  }

  /** Does nothing unless the attempt is live. */
  void abort(Contender live) {
    Memory.compareAndSetReference(this, STATUS, live, null);
  }

  /** Commits unless aborted. An attempt that stores nothing has no write-back. */
  boolean commit(Contender live, @Nullable WriteBack writeBack) {
    return Memory.compareAndSetReference(this, STATUS, live, writeBack);
  }

  /** Ends the attempt, which aborts it if it is live. Only its own thread may call this. */
  void finish() {
    // Pairs with the load in status(): who finds it over finds its values in the fields.
    Memory.storeReferenceRelease(this, STATUS, null);
  }
}
