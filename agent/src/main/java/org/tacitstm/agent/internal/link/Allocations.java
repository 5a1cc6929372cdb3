package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.UntrackableException;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.UnlistedClasses;

/**
 * Links a twin's {@code new}. An object that can never change need not be known as new, and if the
 * attempt does not list it, the JIT can do without it as it would in the original.
 */
final class Allocations {
  private static final MethodHandle LISTED =
      takingAttempt(MethodHandles.constant(boolean.class, true));

  /** The JDK's other classes with only final fields may be locks, or wrap an effect. */
  private static final Set<String> IMMUTABLE_IN_THE_JDK =
      Set.of(
          "java.util.AbstractMap$SimpleImmutableEntry",
          "java.util.ImmutableCollections$List12",
          "java.util.ImmutableCollections$ListN",
          "java.util.KeyValueHolder",
          "java.util.Optional",
          "java.util.OptionalDouble",
          "java.util.OptionalInt",
          "java.util.OptionalLong");

  private Allocations() {}

  /** Returns a handle that initializes the class, and tells whether to list its new object. */
  static MethodHandle before(Class<?> type) {
    noteFinalizer(type);
    return InitializationGuard.before(
        type, neverChanges(type) ? takingAttempt(UnlistedClasses.isListed(type)) : LISTED);
  }

  /** Precedes the first allocation of a class by a twin. */
  static void noteFinalizer(Class<?> type) {
    for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
      if (ClassInfo.of(each).method("finalize", "()V") != null) {
        Guards.noteFinalizer();
      }
    }
  }

  private static boolean neverChanges(Class<?> type) {
    if (ClassInfo.isJdk(type)) {
      return IMMUTABLE_IN_THE_JDK.contains(type.getName());
    }
    if (!type.isRecord()
        && (type.getSuperclass() != Object.class || LibraryCalls.isLibrary(type))) {
      return false;
    }
    boolean hasState = false; // An object with none is mostly there to be locked.
    for (FieldInfo field : ClassInfo.of(type).fields()) {
      if (!field.isStatic() && !field.isFinal()) {
        return false;
      }
      hasState |= !field.isStatic();
    }
    for (MethodInfo method : ClassInfo.of(type).methods()) {
      if (!method.isStatic() && usesMonitors(method)) {
        return false;
      }
    }
    return hasState;
  }

  private static boolean usesMonitors(MethodInfo method) {
    try {
      for (AbstractInsnNode instruction : method.readCode().body().instructions) {
        if (instruction.getOpcode() == Opcodes.MONITORENTER) {
          return true;
        }
      }
      return method.is(Opcodes.ACC_SYNCHRONIZED);
    } catch (UntrackableException hasNoCode) {
      return true;
    }
  }

  private static MethodHandle takingAttempt(MethodHandle answer) {
    return MethodHandles.dropArguments(answer, 0, Attempt.class);
  }
}
