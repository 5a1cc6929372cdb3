package org.tacitstm.verification.sandbox;

import java.util.ArrayDeque;
import java.util.Deque;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Reports each new object, so that it has the same name in every execution. Also moves each {@code
 * new} behind its arguments, since a frame that holds an uninitialized object cannot be saved.
 */
final class Allocations {
  private Allocations() {}

  static void rewrite(MethodNode method) {
    InsnList code = method.instructions;
    Deque<AbstractInsnNode> unconstructed = new ArrayDeque<>();
    boolean isInitializer = method.name.equals("<clinit>");
    for (AbstractInsnNode instruction : code.toArray()) {
      int opcode = instruction.getOpcode();
      if (opcode == Opcodes.NEW) {
        unconstructed.push(instruction);
      } else if (createsArray(instruction)) {
        code.insert(instruction, report(new InsnNode(Opcodes.DUP)));
      } else if (instruction instanceof MethodInsnNode call && call.name.equals("<init>")) {
        boolean isSuperCall = unconstructed.isEmpty();
        if (!isSuperCall) {
          moveBehindArguments(unconstructed.pop(), call, method);
        }
        // A sandboxed class reports its instances itself, before its constructor can use them.
        if (!Sandbox.contains(call.owner)) {
          code.insert(
              call,
              report(isSuperCall ? new VarInsnNode(Opcodes.ALOAD, 0) : new InsnNode(Opcodes.DUP)));
        }
      } else if (isInitializer && opcode == Opcodes.RETURN) {
        code.insertBefore(instruction, hook("leaveInitializer", "()V"));
      }
    }
    if (isInitializer) {
      bracketInitializer(method);
    }
  }

  /** One that throws must be left too, or no later execution would tell its objects apart. */
  private static void bracketInitializer(MethodNode method) {
    InsnList code = method.instructions;
    LabelNode start = new LabelNode();
    LabelNode handler = new LabelNode();
    code.insert(start);
    code.insert(hook("enterInitializer", "()V"));
    code.add(handler);
    code.add(hook("leaveInitializer", "()V"));
    code.add(new InsnNode(Opcodes.ATHROW));
    method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
  }

  private static boolean createsArray(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      return (call.owner.equals("java/util/Arrays") && call.name.startsWith("copyOf"))
          || (call.owner.startsWith("[") && call.name.equals("clone"));
    }
    int opcode = instruction.getOpcode();
    return opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY;
  }

  private static void moveBehindArguments(
      AbstractInsnNode creation, MethodInsnNode constructor, MethodNode method) {
    AbstractInsnNode duplicate = creation.getNext();
    method.instructions.remove(creation);
    method.instructions.remove(duplicate);
    InsnList moved = new InsnList();
    moved.add(creation);
    moved.add(duplicate);
    int local = method.maxLocals;
    for (Type argument : Type.getArgumentTypes(constructor.desc)) {
      moved.insert(new VarInsnNode(argument.getOpcode(Opcodes.ISTORE), local));
      moved.add(new VarInsnNode(argument.getOpcode(Opcodes.ILOAD), local));
      local += argument.getSize();
    }
    method.instructions.insertBefore(constructor, moved);
  }

  private static InsnList report(AbstractInsnNode pushObject) {
    InsnList code = new InsnList();
    code.add(pushObject);
    code.add(hook("allocated", "(Ljava/lang/Object;)V"));
    return code;
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, Redirects.ENVIRONMENT, name, descriptor);
  }
}
