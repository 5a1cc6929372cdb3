package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Effects;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.transaction.Attempt;

/**
 * {@code Thread.sleep} and {@code interrupted}, which are harmless unless they consume an
 * interrupt.
 */
final class Sleeps {
  private Sleeps() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    if (method.name().equals("interrupted")) {
      return Models.bound(Sleeps.class, "clearInterrupt", Effects.describe(method, caller));
    }
    MethodHandle handler =
        MethodHandles.dropArguments(
            Models.bound(Sleeps.class, "interrupted", Effects.describe(method, caller)),
            1,
            method.type().erase().parameterList());
    return MethodHandles.catchException(
        Calls.direct(method, caller), InterruptedException.class, handler);
  }

  static boolean clearInterrupt(String call, Attempt attempt) {
    if (!Thread.currentThread().isInterrupted()) {
      return false;
    }
    attempt.transaction().beforeEffect(call);
    return Thread.interrupted();
  }

  static void interrupted(String call, InterruptedException interrupt, Attempt attempt)
      throws InterruptedException {
    // Becoming irrevocable may restart the attempt, and the next must find the interrupt again.
    Thread.currentThread().interrupt();
    attempt.transaction().beforeEffect(call);
    boolean unused = Thread.interrupted();
    throw interrupt;
  }
}
