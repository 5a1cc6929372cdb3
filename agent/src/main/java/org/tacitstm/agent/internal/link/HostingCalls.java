package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.OtherWork;

/** Links the calls in which the JDK may run {@link OtherWork} on the caller's thread. */
@SuppressWarnings("unused") // The private static methods are called through handles.
public final class HostingCalls {
  private HostingCalls() {}

  /** Makes a method that runs as written do so with the transaction set aside, if it has to. */
  static MethodHandle asideIfNeeded(MethodHandle direct, MethodInfo method, Caller caller) {
    if (!mayRunTasks(method)) {
      return direct;
    }
    MethodHandle aside = through(own("host").bindTo(Effects.describe(method, caller)), direct);
    return treatmentIfShared(method) == Treatment.OPAQUE ? keepingCollectionsWhole(aside) : aside;
  }

  /** For an irrevocable call that is sure to run tasks, since it takes time to look at the log. */
  public static MethodHandle keepingCollectionsWhole(MethodHandle direct) {
    return through(own("watch"), direct);
  }

  private static MethodHandle through(MethodHandle wrapper, MethodHandle direct) {
    int count = Handles.attemptIndex(direct);
    MethodHandle spread =
        direct
            .asType(direct.type().generic().changeParameterType(count, Attempt.class))
            .asSpreader(0, Object[].class, count);
    return wrapper.bindTo(spread).asCollector(0, Object[].class, count).asType(direct.type());
  }

  /** Lets a wait for a future, if it has no time limit, take place between two attempts. */
  static MethodHandle waitingOutside(MethodHandle call, MethodInfo method, Treatment treatment)
      throws Throwable {
    Class<?> owner = method.declaringClass();
    if (treatment != Treatment.AWAIT
        || !Future.class.isAssignableFrom(owner)
        || !method.descriptor().startsWith("()")) {
      return call;
    }
    MethodHandle wait = Lookups.exact(method, owner);
    wait = wait.asType(wait.type().generic());
    return MethodHandles.foldArguments(call, own("beforeWait").bindTo(wait));
  }

  private static boolean mayRunTasks(MethodInfo method) {
    Class<?> owner = method.declaringClass();
    boolean holdsTasks =
        Future.class.isAssignableFrom(owner)
            || Executor.class.isAssignableFrom(owner)
            || CompletionService.class.isAssignableFrom(owner)
            || owner == CyclicBarrier.class
            || owner == Phaser.class;
    if (!holdsTasks || !ClassInfo.isJdk(owner) || method.name().equals("managedBlock")) {
      return false;
    }
    return switch (treatmentIfShared(method)) {
      case SPAWN, AWAIT, EFFECT, OPAQUE, MODEL -> true;
      default -> false;
    };
  }

  private static Treatment treatmentIfShared(MethodInfo method) {
    Treatment treatment = Policy.of(method);
    return treatment == Treatment.LOCAL ? Policy.below(treatment, method) : treatment;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(HostingCalls.class, name);
  }

  private static @Nullable Object host(
      String call, MethodHandle method, Object[] arguments, Attempt attempt) {
    @Nullable Object[] result = new Object[1];
    Runnable making =
        () -> {
          try {
            result[0] = (Object) method.invokeExact(arguments, attempt);
          } catch (Throwable thrown) {
            throw Blocks.<RuntimeException>undeclared(thrown);
          }
        };
    OtherWork.host(call, making, attempt.transaction());
    return result[0];
  }

  private static @Nullable Object watch(MethodHandle method, Object[] arguments, Attempt attempt)
      throws Throwable {
    Runnable sparing = OtherWork.watchCollections(attempt);
    try {
      return (Object) method.invokeExact(arguments, attempt);
    } finally {
      sparing.run();
    }
  }

  private static void beforeWait(MethodHandle wait, @Nullable Object future, Attempt attempt) {
    if (future instanceof Future<?> pending && !attempt.isNew(pending) && !pending.isDone()) {
      OtherWork.restartAfter(() -> awaitQuietly(wait, pending), attempt);
    }
  }

  @SuppressWarnings("EmptyCatch") // The next attempt gets the outcome.
  private static void awaitQuietly(MethodHandle wait, Object future) {
    try {
      Object outcome = (Object) wait.invokeExact(future);
    } catch (InterruptedException forTheNextAttempt) {
      Thread.currentThread().interrupt();
    } catch (Throwable ignored) {
    }
  }
}
