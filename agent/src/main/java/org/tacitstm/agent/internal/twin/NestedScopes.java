package org.tacitstm.agent.internal.twin;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.NestedCalls;
import org.tacitstm.internal.transaction.StackTraces;

/** Does a driver's work in the calling twin, for the {@link DirectCalls} that are atomic. */
final class NestedScopes {
  private static final String METHOD = Type.getDescriptor(AtomicMethod.class);
  private static final String THROWABLE = Type.getDescriptor(Throwable.class);
  private static final String BEGIN = "(" + METHOD + Erasure.ATTEMPT + ")V";

  private final TwinCode code;
  private final ClassWriter writer;
  private final String className;
  private boolean hasBegin;

  NestedScopes(TwinCode code, ClassWriter writer, String className) {
    this.code = code;
    this.writer = writer;
    this.className = className;
  }

  /** Puts a call, whose arguments are on the stack, in a scope of its own. */
  void around(AtomicMethod callee, Runnable call) {
    if (!hasBegin) {
      writeBegin();
      hasBegin = true;
    }
    Label begun = new Label();
    Label ran = new Label();
    Label failed = new Label();
    Label done = new Label();
    code.visitTryCatchBlock(begun, ran, failed, null);

    // Fetched once and first: linking could fail, and must not once the scope has begun.
    int method = code.firstScratchSlot();
    code.site(new Site.Known(callee), "()" + METHOD);
    code.visitVarInsn(Opcodes.ASTORE, method);
    code.visitVarInsn(Opcodes.ALOAD, method);
    code.loadAttempt();
    code.invokestatic(className, StackTraces.OUTLINED, BEGIN, false);
    code.mark(begun);
    call.run();
    code.mark(ran); // result
    code.visitVarInsn(Opcodes.ALOAD, method);
    code.callWithAttempt(NestedCalls.class, "end", METHOD, "V");
    code.goTo(done);
    code.mark(failed); // thrown
    code.visitVarInsn(Opcodes.ALOAD, method);
    code.callWithAttempt(NestedCalls.class, "fail", THROWABLE + METHOD, THROWABLE);
    code.athrow();
    code.mark(done);
  }

  private void writeBegin() {
    MethodVisitor begin =
        writer.visitMethod(Opcodes.ACC_STATIC, StackTraces.OUTLINED, BEGIN, null, null);
    begin.visitInsn(Opcodes.ICONST_0);
    begin.visitVarInsn(Opcodes.ISTORE, Drivers.RESERVED_SLOTS);
    begin.visitVarInsn(Opcodes.ALOAD, 0);
    begin.visitVarInsn(Opcodes.ALOAD, 1);
    begin.visitMethodInsn(
        Opcodes.INVOKESTATIC, Type.getInternalName(NestedCalls.class), "begin", BEGIN, false);
    begin.visitInsn(Opcodes.RETURN);
    begin.visitMaxs(0, 0);
  }
}
