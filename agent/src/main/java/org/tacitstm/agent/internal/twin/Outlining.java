package org.tacitstm.agent.internal.twin;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.transaction.StackTraces;

/**
 * Keeps a recursive twin's frame small. The C1 compiler gives a frame the operand stacks of the
 * deepest chain of methods that it inlines, which for a barrier or a site is some 300 bytes. So
 * each is called through a method of the twin's class that C2 inlines and C1 does not.
 */
final class Outlining extends MethodVisitor {
  /** C1 inlines no method with this many variables beyond its parameters. */
  private static final int SPARE_SLOTS = 11;

  private static final String BARRIERS = Guards.class.getPackageName().replace('.', '/');
  private static final Set<String> VALUES =
      Set.of(
          "Boolean Byte Character Short Integer Long Float Double Math String StringBuilder"
              .split(" "));

  private final ClassWriter writer;
  private final String className;
  private final Sites sites;

  /** By what each calls. */
  private final Map<String, String> names = new HashMap<>();

  private boolean includesAllCalls;

  Outlining(MethodVisitor twin, ClassWriter writer, String className, Sites sites) {
    super(Opcodes.ASM9, twin);
    this.writer = writer;
    this.className = className;
    this.sites = sites;
  }

  /** Puts a call out of line whatever it calls. */
  void include(Runnable site) {
    includesAllCalls = true;
    site.run();
    includesAllCalls = false;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    Consumer<MethodVisitor> call =
        code -> code.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    if (opcode == Opcodes.INVOKESTATIC && owner.startsWith(BARRIERS)) {
      outline(owner + "." + name + descriptor, descriptor, call);
    } else {
      call.accept(mv);
    }
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    Consumer<MethodVisitor> call =
        code -> code.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
    int number = (Integer) arguments[0];
    if (!includesAllCalls
        && sites.get(number) instanceof Site.Call site
        && !ignoresItsCaller(site.owner())) {
      call.accept(mv); // The callee may look at its caller's frame, as a logger does.
    } else {
      outline("site " + number, descriptor, call);
    }
  }

  private static boolean ignoresItsCaller(String owner) {
    int slash = owner.lastIndexOf('/') + 1;
    return switch (owner.substring(0, slash)) {
      case "java/util/" -> true;
      case "java/lang/" -> VALUES.contains(owner.substring(slash));
      default -> false;
    };
  }

  private void outline(String key, String descriptor, Consumer<MethodVisitor> call) {
    String name = names.get(key);
    if (name == null) {
      name = StackTraces.OUTLINED + names.size();
      names.put(key, name);
      MethodVisitor method = writer.visitMethod(Opcodes.ACC_STATIC, name, descriptor, null, null);
      method.visitInsn(Opcodes.ICONST_0);
      method.visitVarInsn(Opcodes.ISTORE, Erasure.argumentSlots(descriptor, true) + SPARE_SLOTS);
      GeneratorAdapter code = new GeneratorAdapter(method, Opcodes.ACC_STATIC, name, descriptor);
      code.loadArgs();
      call.accept(code);
      code.returnValue();
      code.endMethod();
    }
    super.visitMethodInsn(Opcodes.INVOKESTATIC, className, name, descriptor, false);
  }
}
