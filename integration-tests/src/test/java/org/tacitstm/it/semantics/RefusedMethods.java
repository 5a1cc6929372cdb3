package org.tacitstm.it.semantics;

import kotlin.coroutines.Continuation;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;

/** Not nested in its scenarios, because test discovery would load it, and so cause its warnings. */
final class RefusedMethods {
  @Atomic
  native void writtenInC();

  /** This is what Kotlin makes of a suspend function. */
  @Atomic
  Object suspending(Box box, Continuation<Object> continuation) {
    return ++box.value;
  }

  @Atomic
  boolean ordinary() {
    return Stm.inTransaction();
  }
}
