package org.tacitstm.agent.internal.link;

import java.io.Closeable;
import java.io.File;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transactions;

/**
 * Finds the effects that need not run alone. An effect is <i>confined</i> if all the tracked data
 * that it can reach is a few objects, with none of the application's code among them. Those are
 * locked, and other transactions run on. That is so for most output, and for most updates of
 * atomics and concurrent maps.
 */
final class Confinement {
  private static final MethodHandle PREPARE = Lookups.named(Confinement.class, "prepare");

  private static final List<String> OUTPUT =
      List.of(
          "java.io.",
          "java.net.",
          "java.nio.channels.",
          "java.nio.file.",
          "java.sql.",
          "java.util.concurrent.locks.",
          "java.util.logging.",
          "javax.net.",
          "jdk.internal.net.",
          "sun.net.",
          "sun.nio.",
          "sun.security.ssl.");

  /** Every tracked read of these starts at the object, or at what its final fields lead to. */
  private static final List<String> UPDATES =
      List.of(
          "java.util.concurrent.atomic.",
          "java.util.concurrent.ConcurrentHashMap",
          "java.util.concurrent.ConcurrentLinked",
          "java.util.concurrent.CountDownLatch",
          "java.util.concurrent.LinkedBlockingQueue",
          "java.util.concurrent.Semaphore");

  /** Of the libraries that the policy runs as written, only this one calls users' code at will. */
  private static final String MOCKS = "org.mockito.";

  /** Enough for a log record with its arguments. */
  private static final int MOST_OBJECTS = 32;

  private static final int TOO_MANY = -1;
  private static final FieldSets REFERENCES = new FieldSets(field -> true);
  private static final FieldSets FINAL_REFERENCES =
      new FieldSets(field -> Modifier.isFinal(field.getModifiers()));

  private final Class<?> callee;
  private final boolean hasReceiver;
  private final boolean isOutput;
  private final String description;

  private Confinement(MethodInfo method, boolean isOutput, Caller caller) {
    callee = method.declaringClass();
    hasReceiver = !method.isStatic();
    this.isOutput = isOutput;
    description = Effects.describe(method, caller);
  }

  /**
   * Returns a handle that makes the transaction irrevocable and runs {@code confined} where the
   * call is confined, and otherwise runs {@code alone}.
   */
  static MethodHandle choosing(
      MethodHandle confined,
      MethodHandle alone,
      Treatment treatment,
      MethodInfo method,
      Caller caller) {
    Class<?> owner = method.declaringClass();
    boolean isUpdate = isAmong(UPDATES, owner) && !owner.getName().contains("Updater");
    boolean isOutput =
        treatment == Treatment.EFFECT
            && (ClassInfo.isJdk(owner)
                ? isAmong(OUTPUT, owner)
                : !owner.getName().startsWith(MOCKS));
    if (!Transactions.ENGINE.isSteered()
        || caller.flavor() == Flavor.KEEPING
        || !(isOutput || isUpdate)) {
      return alone;
    }
    MethodType type = alone.type();
    int[] sources = new int[type.parameterCount()];
    int count = 0;
    for (int i = 0; i < sources.length; i++) {
      if (!type.parameterType(i).isPrimitive()) {
        sources[count++] = i; // The references, and last the attempt.
      }
    }
    MethodHandle test =
        PREPARE
            .bindTo(new Confinement(method, isOutput, caller))
            .asCollector(0, Object[].class, count - 1);
    int[] order = Arrays.copyOf(sources, count);
    return MethodHandles.guardWithTest(
        MethodHandles.permuteArguments(test, type.changeReturnType(boolean.class), order),
        confined,
        alone);
  }

  private static boolean isAmong(List<String> prefixes, Class<?> type) {
    for (String prefix : prefixes) {
      if (type.getName().startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Looks first without locks, so that a call which has to run alone restarts only once. */
  @SuppressWarnings("unused") // Called through PREPARE.
  private boolean prepare(@Nullable Object[] operands, Attempt attempt) {
    if (!reachesLittle(operands, null)) {
      return false;
    }
    attempt.transaction().beforeConfinedEffect(description, isOutput);
    return reachesLittle(operands, attempt);
  }

  /** Given an attempt, this also shields each object before it looks inside. */
  private boolean reachesLittle(@Nullable Object[] operands, @Nullable Attempt attempt) {
    int left = MOST_OBJECTS;
    for (int i = 0; i < operands.length && left != TOO_MANY; i++) {
      Object operand = operands[i];
      if (i == 0 && hasReceiver) {
        left = visitReceiver(operand, left, attempt);
      } else if (isOutput) {
        left = visit(operand, left, attempt);
      } else if (!Values.isValue(operand)) {
        return false; // An update could hand it, or a new object in it, to another thread.
      }
    }
    return left != TOO_MANY;
  }

  private int visitReceiver(@Nullable Object receiver, int left, @Nullable Attempt attempt) {
    if (receiver == null || Values.isValue(receiver)) {
      return left;
    }
    if (left == 0 || !isCalleesOwn(receiver.getClass())) {
      return TOO_MANY;
    }
    if (isOutput) {
      return left; // Its state is never tracked.
    }
    if (attempt != null) {
      attempt.shield(receiver);
    }
    int rest = left - 1;
    for (long offset : FINAL_REFERENCES.get(receiver.getClass())) {
      rest =
          rest == TOO_MANY
              ? rest
              : visitReceiver(Memory.loadReference(receiver, offset), rest, attempt);
    }
    return rest;
  }

  private int visit(@Nullable Object object, int left, @Nullable Attempt attempt) {
    if (object == null || left == TOO_MANY || Values.isValue(object)) {
      return left;
    }
    Class<?> type = object.getClass();
    if (left == 0 || !(type.isArray() || isCalleesOwn(type))) {
      return TOO_MANY;
    }
    if (object instanceof Path || object instanceof File) {
      return left;
    }
    if (object instanceof Closeable) {
      return TOO_MANY; // It may be a stream in memory, or wrap one of the application's.
    }
    if (attempt != null) {
      attempt.shield(object);
    }
    int rest = left - 1;
    if (object instanceof Object[] elements) {
      for (int i = 0; i < elements.length && rest != TOO_MANY; i++) {
        rest = visit(elements[i], rest, attempt);
      }
    } else if (!type.isArray()) {
      for (long offset : REFERENCES.get(type)) {
        rest = visit(Memory.loadReference(object, offset), rest, attempt);
      }
    }
    return rest;
  }

  /** Tells whether a class is the JDK's, or comes from the same jar as the code that is called. */
  private boolean isCalleesOwn(Class<?> type) {
    return !type.isHidden()
        && !Proxy.isProxyClass(type)
        && (ClassInfo.isJdk(type)
            || (LibraryCalls.isLibrary(type)
                && type.getProtectionDomain() == callee.getProtectionDomain()));
  }
}
