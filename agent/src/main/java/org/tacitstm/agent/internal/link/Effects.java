package org.tacitstm.agent.internal.link;

import java.io.File;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentHashMap;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.agent.internal.library.Signs;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.barrier.LibraryCall;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transaction;

/** Wraps calls that run as they are written in what the transaction has to do about them. */
@SuppressWarnings("unused") // The private static methods are called through handles.
public final class Effects {
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private Effects() {}

  public static String describe(Object callee, Caller caller) {
    return callee + ", called from " + caller.location();
  }

  public static MethodHandle effect(
      Treatment treatment, MethodHandle asWritten, MethodInfo method, Caller caller) {
    MethodHandle call = treated(treatment, asWritten, method, caller);
    return treatment == Treatment.EFFECT && NativeCalls.isUnknown(method)
        ? NativeCalls.choosing(treated(Treatment.KEEP, asWritten, method, caller), call, method)
        : call;
  }

  private static MethodHandle treated(
      Treatment treatment, MethodHandle asWritten, MethodInfo method, Caller caller) {
    MethodHandle direct = HeldLocks.counting(asWritten, method, caller);
    if (treatment == Treatment.KEEP || treatment == Treatment.SPAWN || hasLastingState(method)) {
      direct = WatchedCalls.reporting(direct, method, treatment != Treatment.KEEP, caller);
    }
    if (treatment == Treatment.KEEP) {
      Remedy remedy = Remedy.of(method.toString());
      KeepingSite site =
          new KeepingSite(method.toString(), caller.host(), caller.location(), remedy);
      return Confinement.choosing(
          Handles.before(Lookups.named(KeepingSite.class, "noteChange").bindTo(site), direct),
          kept(direct, method.toString(), remedy, caller),
          treatment,
          method,
          caller);
    }
    String action =
        switch (treatment) {
          case SPAWN -> "beforeSpawn";
          case AWAIT -> "beforeAwait";
          case FORK_AND_JOIN -> "beforeForkAndJoin";
          default -> "beforeEffect";
        };
    MethodHandle alone = Handles.before(own(action).bindTo(describe(method, caller)), direct);
    return treatment == Treatment.EFFECT
        ? Confinement.choosing(direct, alone, treatment, method, caller)
        : alone;
  }

  /** For code whose writes a user would expect to be undone, and which are not. */
  public static MethodHandle opaque(
      MethodHandle direct, String callee, String reason, Caller caller) {
    MethodHandle kept = kept(direct, callee, Remedy.UNSEEN, caller);
    if (caller.flavor() == Flavor.KEEPING) {
      return kept;
    }
    String call = describe(callee, caller);
    String warning = call + ", runs irrevocably and its writes cannot be undone: " + reason;
    return Handles.before(
        MethodHandles.insertArguments(own("beforeOpaque"), 0, callee, call, warning), kept);
  }

  /** Tells input, output and locks from effects such as logging or loading a class. */
  private static boolean hasLastingState(MethodInfo method) {
    Class<?> owner = method.declaringClass();
    if (owner.getName().startsWith("java.util.ServiceLoader")) {
      return false;
    }
    if (owner == Files.class || owner == File.class) {
      return Signs.changesFiles(method.name());
    }
    return (AutoCloseable.class.isAssignableFrom(owner)
            && !ClassLoader.class.isAssignableFrom(owner))
        || Iterator.class.isAssignableFrom(owner)
        || Spliterator.class.isAssignableFrom(owner)
        || owner.getName().startsWith("java.util.concurrent.locks.")
        || owner.getName().startsWith("java.util.prefs.")
        || owner.getName().startsWith("jdk.internal.net.")
        || NativeCalls.isUnknown(method);
  }

  /** Beneath a library, the change is blamed on the call that entered it. */
  private static MethodHandle kept(
      MethodHandle direct, String callee, Remedy remedy, Caller caller) {
    MethodHandle action =
        caller.flavor() == Flavor.KEEPING
            ? Lookups.named(LibraryCall.class, "beforeKeptChange")
            : Lookups.named(KeepingSite.class, "beforeChange")
                .bindTo(new KeepingSite(callee, caller.host(), caller.location(), remedy));
    return Handles.before(action, direct);
  }

  /** Untracked code may have called an atomic method, and swallowed its abort. */
  static MethodHandle untracked(MethodHandle direct) {
    Class<?> result = direct.type().returnType();
    MethodHandle check = own("throwIfDoomed");
    if (result != void.class) {
      MethodHandle passOn =
          MethodHandles.dropArguments(MethodHandles.identity(result), 1, Attempt.class);
      check = Handles.before(check, passOn);
    }
    return Handles.after(direct, check);
  }

  static MethodHandle throwing(MethodType type, String message) {
    return MethodHandles.foldArguments(MethodHandles.empty(type), own("refuse").bindTo(message));
  }

  private static MethodHandle own(String name) {
    return Lookups.named(Effects.class, name);
  }

  private static void beforeEffect(String call, Attempt attempt) {
    attempt.transaction().beforeEffect(call);
  }

  private static void beforeSpawn(String call, Attempt attempt) {
    attempt.transaction().beforeSpawn(call);
  }

  private static void beforeAwait(String call, Attempt attempt) {
    attempt.transaction().beforeAwait(call);
  }

  private static void beforeForkAndJoin(String call, Attempt attempt) {
    throw Transaction.refusalToWait(call);
  }

  private static void beforeOpaque(String callee, String call, String warning, Attempt attempt) {
    attempt.transaction().beforeEffect(call);
    if (WARNED.add(callee)) {
      Log.warn(warning);
    }
  }

  private static void throwIfDoomed(Attempt attempt) {
    attempt.transaction().throwIfDoomed();
  }

  private static void refuse(String message) {
    throw new IllegalStateException(message);
  }
}
