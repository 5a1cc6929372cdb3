package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The shared locks that an irrevocable transaction has taken and not released, or released without
 * having taken them. Only those are changes that a rollback leaves behind.
 */
@SuppressWarnings("unused") // The private static methods are called through handles.
final class HeldLocks {
  private static final Set<String> TAKING =
      Set.of(
          "lock",
          "lockInterruptibly",
          "readLock",
          "readLockInterruptibly",
          "tryLock",
          "tryReadLock",
          "tryWriteLock",
          "writeLock",
          "writeLockInterruptibly");

  private static final Set<String> RELEASING =
      Set.of(
          "tryConvertToOptimisticRead",
          "tryUnlockRead",
          "tryUnlockWrite",
          "unlock",
          "unlockRead",
          "unlockWrite");

  private record Use(Object lock, boolean took, KeepingSite site) {}

  private final List<Use> unmatched = new ArrayList<>();

  /** Counts a call that runs irrevocably, if it takes or releases a lock. */
  static MethodHandle counting(MethodHandle call, MethodInfo method, Caller caller) {
    Class<?> owner = method.declaringClass();
    boolean takes = TAKING.contains(method.name());
    if (!(Lock.class.isAssignableFrom(owner) || owner == StampedLock.class)
        || !(takes || RELEASING.contains(method.name()))) {
      return call;
    }
    KeepingSite site =
        new KeepingSite(method.toString(), caller.host(), caller.location(), Remedy.LOCK);
    MethodHandle count =
        MethodHandles.insertArguments(Lookups.named(HeldLocks.class, "count"), 0, site, takes);
    MethodType type = call.type().changeReturnType(Object.class);
    MethodHandle following =
        MethodHandles.permuteArguments(
            count, type.insertParameterTypes(0, Object.class), 0, 1, type.parameterCount());
    return MethodHandles.foldArguments(following, call.asType(type)).asType(call.type());
  }

  private static @Nullable Object count(
      KeepingSite site, boolean takes, @Nullable Object result, Object lock, Attempt attempt) {
    boolean failed = Boolean.FALSE.equals(result) || Long.valueOf(0).equals(result);
    if (!failed && !attempt.isNew(lock)) {
      HeldLocks held = attempt.transaction().notes(HeldLocks.class, HeldLocks::new);
      held.add(new Use(lock, takes, site), attempt);
    }
    return result;
  }

  private void add(Use use, Attempt attempt) {
    for (int i = unmatched.size() - 1; i >= 0; i--) {
      if (unmatched.get(i).lock() == use.lock() && unmatched.get(i).took() != use.took()) {
        unmatched.remove(i);
        return;
      }
    }
    // A stamp may have become a lock by a conversion, which is not counted.
    if (use.took() || !(use.lock() instanceof StampedLock)) {
      unmatched.add(use);
      use.site()
          .noteChangeIf(() -> unmatched.stream().anyMatch(u -> u.site() == use.site()), attempt);
    }
  }
}
