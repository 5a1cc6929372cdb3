package org.tacitstm.agent.internal.classfile;

import java.util.Collections;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.Log;

/** What the rest of Deuce's API means while its {@code @Atomic} is treated as Tacit's. */
public final class Deuce {
  private static final String EXCEPTIONS = "org/deuce/transaction/";

  /** Some branches of Deuce have two annotations in the place of {@code Exclude}. */
  private static final List<String> EXCLUSIONS =
      List.of(
          "org/deuce/Unsafe",
          "org/deuce/transform/Exclude",
          "org/deuce/transform/ExcludeInternal",
          "org/deuce/transform/ExcludeTM");

  private Deuce() {}

  /** Warns if a class uses the exception with which a program has Deuce run a transaction again. */
  public static void warnOfExceptions(String internalName, byte[] bytes) {
    if (isEmulated()
        && !internalName.startsWith(EXCEPTIONS)
        && !internalName.contains("$$Tacit$")
        && ClassFile.asText(bytes).contains(EXCEPTIONS + "TransactionException")) {
      Log.warn(
          internalName.replace('/', '.')
              + " uses Deuce's TransactionException, which undoes the transaction but then reaches"
              + " the caller; to run a transaction again, call Stm.retry()");
    }
  }

  /** Tells whether a class may have annotations of Deuce's that count. */
  public static boolean mayAnnotate(byte[] bytes) {
    return isEmulated() && ClassFile.asText(bytes).contains("Lorg/deuce/");
  }

  static boolean excludes(Annotations annotations) {
    return isEmulated() && !Collections.disjoint(annotations.types(), EXCLUSIONS);
  }

  /** Makes a transaction irrevocable as it enters an {@code @Irrevocable} method. */
  static void honourIrrevocable(Annotations annotations, MethodNode body) {
    if (annotations.types().contains("org/deuce/Irrevocable") && isEmulated()) {
      body.instructions.insert(
          new MethodInsnNode(Opcodes.INVOKESTATIC, "org/tacitstm/Stm", "becomeIrrevocable", "()V"));
    }
  }

  private static boolean isEmulated() {
    return OtherAnnotation.is("org/deuce/Atomic");
  }
}
