package org.tacitstm.agent.internal.classfile;

import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.Log;

/** What the rest of Deuce's API means while its {@code @Atomic} is treated as Tacit's. */
public final class Deuce {
  private static final String EXCEPTIONS = "org/deuce/transaction/";

  private Deuce() {}

  /** Warns if a class uses an exception with which a program tells Deuce what to do. */
  public static void warnOfExceptions(String internalName, byte[] bytes) {
    if (!isEmulated() || internalName.startsWith(EXCEPTIONS)) {
      return;
    }
    String text = ClassFile.asText(bytes);
    String uses = internalName.replace('/', '.') + " uses Deuce's ";
    if (text.contains(EXCEPTIONS + "TransactionException")) {
      Log.warn(
          uses
              + "TransactionException, which reaches the caller like any other exception; to run"
              + " a transaction again, call Stm.retry()");
    }
    if (text.contains(EXCEPTIONS + "AbortTransactionException")) {
      Log.warn(
          uses
              + "AbortTransactionException, which commits under onException=commit like any other"
              + " exception; leave that argument out, or call Stm.setRollbackOnly()");
    }
  }

  /** Tells whether a class may have annotations of Deuce's that count. */
  public static boolean mayAnnotate(byte[] bytes) {
    return isEmulated() && ClassFile.asText(bytes).contains("Lorg/deuce/");
  }

  static boolean excludes(Annotations annotations) {
    List<String> types = annotations.types();
    return (types.contains("org/deuce/transform/Exclude") || types.contains("org/deuce/Unsafe"))
        && isEmulated();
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
