package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import org.tacitstm.internal.transaction.Attempt;

/** Combinators for handles of a twin's shape: erased, with the attempt last. */
public final class Handles {
  private static final MethodHandle RESOLVE = Lookups.named(Handles.class, "resolve");

  private Handles() {}

  /** Gives an ordinary handle a twin's shape. */
  public static MethodHandle ignoringAttempt(MethodHandle plain) {
    MethodHandle erased = plain.asType(plain.type().erase());
    return MethodHandles.dropArguments(erased, erased.type().parameterCount(), Attempt.class);
  }

  /** Runs an action, which takes the attempt alone, before the target. */
  public static MethodHandle before(MethodHandle action, MethodHandle target) {
    return MethodHandles.foldArguments(target, attemptIndex(target), action);
  }

  /** Passes the target's result, unless it is void, and the attempt through a filter. */
  public static MethodHandle after(MethodHandle target, MethodHandle filter) {
    MethodType arguments = target.type();
    int attempt = attemptIndex(target);
    MethodHandle wide =
        MethodHandles.dropArguments(
            filter, attemptIndex(filter), arguments.parameterList().subList(0, attempt));
    return MethodHandles.foldArguments(wide, target);
  }

  /** Widens a test of {@code (argument, attempt)} to all of a target's parameters. */
  public static MethodHandle testing(int argument, MethodHandle test, MethodHandle target) {
    return MethodHandles.permuteArguments(
        test, target.type().changeReturnType(boolean.class), argument, attemptIndex(target));
  }

  /** Replaces one of a target's arguments by what a filter makes of it and the attempt. */
  public static MethodHandle filtering(int argument, MethodHandle filter, MethodHandle target) {
    int[] sources = new int[target.type().parameterCount() + 1];
    for (int i = 0; i < sources.length; i++) {
      sources[i] = i <= argument ? i : i - 1;
    }
    sources[argument + 1] = attemptIndex(target);
    return MethodHandles.permuteArguments(
        MethodHandles.collectArguments(target, argument, filter), target.type(), sources);
  }

  /** Returns a handle that is made when it is first called. */
  public static MethodHandle lazy(MethodType type, Linking.Step step) {
    MutableCallSite site = new MutableCallSite(type);
    MethodHandle resolve = MethodHandles.insertArguments(RESOLVE, 0, site, step);
    site.setTarget(MethodHandles.foldArguments(MethodHandles.exactInvoker(type), resolve));
    return site.dynamicInvoker();
  }

  @SuppressWarnings("unused") // Called through RESOLVE.
  private static MethodHandle resolve(MutableCallSite site, Linking.Step step) {
    MethodHandle target = Linking.outsideTransaction(step);
    site.setTarget(target);
    return target;
  }

  public static int attemptIndex(MethodHandle handle) {
    return handle.type().parameterCount() - 1;
  }
}
