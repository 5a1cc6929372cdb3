package org.tacitstm.agent.internal.twin;

import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.NestedCalls;
import org.tacitstm.internal.transaction.StackTraces;

/** Adds small drivers to a twin's class, for the {@link DirectCalls} of atomic methods. */
final class NestedDrivers {
  private static final String STEPS = Type.getInternalName(NestedCalls.class);
  private static final Type METHOD = Type.getType(AtomicMethod.class);
  private static final String STEP = "(" + METHOD + Erasure.ATTEMPT + ")V";
  private static final String FAIL =
      "(Ljava/lang/Throwable;" + METHOD + Erasure.ATTEMPT + ")Ljava/lang/Throwable;";
  private static final String BEGIN = StackTraces.NESTED_DRIVER + "$begin";

  private final ClassWriter writer;
  private final String className;
  private final Sites sites;
  private final Map<MethodInfo, String> names = new HashMap<>();

  NestedDrivers(ClassWriter writer, String className, Sites sites) {
    this.writer = writer;
    this.className = className;
    this.sites = sites;
  }

  /** Returns the name of a method, with a twin's signature, that runs this twin in a new scope. */
  String around(MethodInfo callee, String twinClass) {
    if (names.isEmpty()) {
      writeBegin();
    }
    String name = names.get(callee);
    if (name == null) {
      name = StackTraces.NESTED_DRIVER + names.size();
      names.put(callee, name);
      write(name, callee, twinClass);
    }
    return name;
  }

  private void writeBegin() {
    MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, BEGIN, STEP, null, null);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitVarInsn(Opcodes.ISTORE, Drivers.RESERVED_SLOTS);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, STEPS, "begin", STEP, false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private void write(String name, MethodInfo callee, String twinClass) {
    String descriptor = Erasure.twinDescriptor(callee.descriptor(), callee.isStatic());
    MethodVisitor out = writer.visitMethod(Opcodes.ACC_STATIC, name, descriptor, null, null);
    GeneratorAdapter code = new GeneratorAdapter(out, Opcodes.ACC_STATIC, name, descriptor);
    Label begun = code.newLabel();
    Label ran = code.newLabel();
    Label failed = code.newLabel();
    code.visitTryCatchBlock(begun, ran, failed, null);

    int method = code.newLocal(METHOD);
    sites.emit(code, new Site.Known(callee.newAtomicMethod()), "()" + METHOD);
    code.storeLocal(method);
    step(code, method, className, BEGIN, STEP);
    code.mark(begun);
    code.loadArgs();
    code.visitMethodInsn(Opcodes.INVOKESTATIC, twinClass, callee.name(), descriptor, false);
    code.mark(ran); // result
    step(code, method, STEPS, "end", STEP);
    code.returnValue();
    code.mark(failed); // thrown
    step(code, method, STEPS, "fail", FAIL);
    code.throwException();
    code.endMethod();
  }

  private static void step(
      GeneratorAdapter code, int method, String owner, String name, String descriptor) {
    code.loadLocal(method);
    code.loadArg(code.getArgumentTypes().length - 1);
    code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, descriptor, false);
  }
}
