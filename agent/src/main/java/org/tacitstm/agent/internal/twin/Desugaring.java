package org.tacitstm.agent.internal.twin;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Spells out, as ordinary instructions, what the JVM or a bootstrap would do out of sight. */
final class Desugaring {
  private static final Type STRING = Type.getType(String.class);

  private Desugaring() {}

  static void apply(MethodNode body, Class<?> host) {
    lockExplicitly(body, Type.getType(host));
    for (AbstractInsnNode instruction : body.instructions.toArray()) {
      if (instruction instanceof InvokeDynamicInsnNode dynamic) {
        MethodNode expansion = new MethodNode();
        InstructionAdapter code = new InstructionAdapter(expansion);
        switch (dynamic.bsm.getOwner()) {
          case "java/lang/invoke/StringConcatFactory" ->
              concatenateStrings(dynamic, code, body.maxLocals);
          case "java/lang/runtime/ObjectMethods" ->
              new RecordMethods(dynamic, code, body.maxLocals).expand(host);
          default -> dynamic.accept(code);
        }
        body.instructions.insertBefore(dynamic, expansion.instructions);
        body.instructions.remove(dynamic);
      }
    }
  }

  /** Calls {@code toString} on objects first, so that the concatenation sees only strings. */
  private static void concatenateStrings(
      InvokeDynamicInsnNode dynamic, InstructionAdapter code, int firstFreeSlot) {
    Type[] operands = Type.getArgumentTypes(dynamic.desc);
    int firstObject = 0;
    while (firstObject < operands.length && !needsToString(operands[firstObject])) {
      firstObject++;
    }
    for (int i = operands.length - 1; i >= firstObject; i--) {
      code.store(firstFreeSlot + 2 * i, operands[i]);
    }
    for (int i = firstObject; i < operands.length; i++) {
      code.load(firstFreeSlot + 2 * i, operands[i]);
      if (needsToString(operands[i])) {
        stringValueOf(code, Type.getType(Object.class));
        operands[i] = STRING;
      }
    }
    String descriptor = Type.getMethodDescriptor(Type.getReturnType(dynamic.desc), operands);
    code.invokedynamic(dynamic.name, descriptor, dynamic.bsm, dynamic.bsmArgs);
  }

  static void stringValueOf(InstructionAdapter code, Type operand) {
    code.invokestatic(
        STRING.getInternalName(), "valueOf", Type.getMethodDescriptor(STRING, operand), false);
  }

  private static boolean needsToString(Type operand) {
    return Erasure.isReference(operand) && !operand.equals(STRING);
  }

  /** Gives a synchronized method the shape that javac gives a synchronized block. */
  static void lockExplicitly(MethodNode body, Type host) {
    if ((body.access & Opcodes.ACC_SYNCHRONIZED) == 0) {
      return;
    }
    body.access &= ~Opcodes.ACC_SYNCHRONIZED;
    int lock = body.maxLocals++;
    InsnList instructions = body.instructions;
    LabelNode start = new LabelNode();
    InsnList enter = new InsnList();
    LabelNode first = new LabelNode();
    enter.add(first);
    for (AbstractInsnNode instruction : instructions) {
      if (instruction instanceof LineNumberNode number) {
        enter.add(new LineNumberNode(number.line, first));
        break;
      }
    }
    enter.add(
        (body.access & Opcodes.ACC_STATIC) != 0
            ? new LdcInsnNode(host)
            : new VarInsnNode(Opcodes.ALOAD, 0));
    enter.add(new InsnNode(Opcodes.DUP));
    enter.add(new VarInsnNode(Opcodes.ASTORE, lock));
    enter.add(new InsnNode(Opcodes.MONITORENTER));
    enter.add(start);

    // Returns jump to one exit, outside all of the original's ranges.
    LabelNode exit = new LabelNode();
    boolean returns = false;
    for (AbstractInsnNode instruction : instructions.toArray()) {
      if (instruction.getOpcode() >= Opcodes.IRETURN && instruction.getOpcode() <= Opcodes.RETURN) {
        instructions.set(instruction, new JumpInsnNode(Opcodes.GOTO, exit));
        returns = true;
      }
    }
    instructions.insert(enter);
    instructions.add(exit);
    if (returns) {
      unlock(instructions, lock);
      instructions.add(new InsnNode(Type.getReturnType(body.desc).getOpcode(Opcodes.IRETURN)));
    }
    LabelNode handler = new LabelNode();
    instructions.add(handler);
    unlock(instructions, lock);
    instructions.add(new InsnNode(Opcodes.ATHROW));
    body.tryCatchBlocks.add(new TryCatchBlockNode(start, exit, handler, null));
  }

  private static void unlock(InsnList instructions, int lock) {
    instructions.add(new VarInsnNode(Opcodes.ALOAD, lock));
    instructions.add(new InsnNode(Opcodes.MONITOREXIT));
  }
}
