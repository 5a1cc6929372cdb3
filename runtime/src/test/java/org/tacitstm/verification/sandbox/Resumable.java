package org.tacitstm.verification.sandbox;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Lets a method run in a {@link Fiber}.
 *
 * <pre>
 * if (Fiber.resuming) switch (pop()) { case n: pop the locals; goto call_n; }
 * ...
 * move the operand stack to locals;
 * call_n: reload the stack and call;
 * if (Fiber.suspending) { push the locals; push(n); return 0; }
 * </pre>
 */
final class Resumable {
  private static final String FIBER = Type.getInternalName(Fiber.class);
  private static final Type NULL = Type.getObjectType("null");

  private record Local(int index, Type type) {}

  private record Site(MethodInsnNode call, List<Local> locals, List<Local> operands) {}

  private final MethodNode method;
  private final List<Site> sites = new ArrayList<>();

  /** Notes the types at each call that may suspend, while the method's frames are still valid. */
  Resumable(String owner, MethodNode method, CallGraph graph) {
    this.method = method;
    AnalyzerAdapter types =
        new AnalyzerAdapter(owner, method.access, method.name, method.desc, null);
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof MethodInsnNode call
          && types.locals != null
          && graph.maySuspend(call)) {
        sites.add(new Site(call, slots(types.locals, 0), slots(types.stack, method.maxLocals)));
      }
      instruction.accept(types);
    }
  }

  /** Rewrites the method, whose {@link Allocations} must have left no new object on the stack. */
  void rewrite() {
    if (method.name.startsWith("<")) {
      for (Site site : sites) {
        method.instructions.insertBefore(site.call, addToPinned(1));
        method.instructions.insert(site.call, addToPinned(-1));
      }
    } else if (!sites.isEmpty()) {
      addSuspension();
    }
  }

  private void addSuspension() {
    // Numbers differ between methods, so that resuming into the wrong one is noticed.
    int firstNumber = (method.name + method.desc).hashCode() >>> 2;
    LabelNode start = new LabelNode();
    LabelNode lost = new LabelNode();
    LabelNode[] cases = new LabelNode[sites.size()];
    InsnList restores = new InsnList();
    for (int i = 0; i < cases.length; i++) {
      Site site = sites.get(i);
      List<Local> saved = new ArrayList<>(site.locals);
      saved.addAll(site.operands);
      LabelNode call = new LabelNode();
      method.instructions.insertBefore(site.call, spillAndReload(site.operands, call));
      method.instructions.insert(site.call, saveIfSuspending(saved, firstNumber + i));
      cases[i] = new LabelNode();
      restores.add(cases[i]);
      restores.add(restore(saved));
      restores.add(new JumpInsnNode(GOTO, call));
    }
    InsnList entry = new InsnList();
    entry.add(new FieldInsnNode(GETSTATIC, FIBER, "resuming", "Z"));
    entry.add(new JumpInsnNode(IFEQ, start));
    entry.add(pop(Type.INT_TYPE));
    entry.add(new TableSwitchInsnNode(firstNumber, firstNumber + cases.length - 1, lost, cases));
    entry.add(restores);
    entry.add(lost);
    entry.add(new MethodInsnNode(INVOKESTATIC, FIBER, "lostFrame", "()Ljava/lang/Error;"));
    entry.add(new InsnNode(ATHROW));
    entry.add(start);
    method.instructions.insert(entry);
  }

  private static InsnList spillAndReload(List<Local> operands, LabelNode between) {
    InsnList code = new InsnList();
    code.add(between);
    for (Local operand : operands) {
      code.insert(new VarInsnNode(operand.type.getOpcode(ISTORE), operand.index));
      code.add(new VarInsnNode(operand.type.getOpcode(ILOAD), operand.index));
    }
    return code;
  }

  private InsnList saveIfSuspending(List<Local> saved, int number) {
    InsnList code = new InsnList();
    LabelNode goOn = new LabelNode();
    code.add(new FieldInsnNode(GETSTATIC, FIBER, "suspending", "Z"));
    code.add(new JumpInsnNode(IFEQ, goOn));
    for (Local local : saved) {
      if (!local.type.equals(NULL)) {
        code.add(new VarInsnNode(local.type.getOpcode(ILOAD), local.index));
        code.add(push(local.type));
      }
    }
    code.add(new LdcInsnNode(number));
    code.add(push(Type.INT_TYPE));
    Type result = Type.getReturnType(method.desc);
    code.add(Bytecode.zeroOf(result));
    code.add(new InsnNode(result.getOpcode(IRETURN)));
    code.add(goOn);
    return code;
  }

  private static InsnList restore(List<Local> saved) {
    InsnList code = new InsnList();
    for (int i = saved.size() - 1; i >= 0; i--) {
      Type type = saved.get(i).type;
      if (type.equals(NULL)) {
        code.add(new InsnNode(ACONST_NULL));
      } else {
        code.add(pop(type));
        if (type.getSort() >= Type.ARRAY) {
          code.add(new TypeInsnNode(CHECKCAST, type.getInternalName()));
        }
      }
      code.add(new VarInsnNode(type.getOpcode(ISTORE), saved.get(i).index));
    }
    return code;
  }

  private static InsnList addToPinned(int delta) {
    InsnList code = new InsnList();
    code.add(new FieldInsnNode(GETSTATIC, FIBER, "pinned", "I"));
    code.add(new LdcInsnNode(delta));
    code.add(new InsnNode(IADD));
    code.add(new FieldInsnNode(PUTSTATIC, FIBER, "pinned", "I"));
    return code;
  }

  private static MethodInsnNode push(Type type) {
    return new MethodInsnNode(
        INVOKESTATIC, FIBER, "push" + suffix(type), "(" + erased(type) + ")V");
  }

  private static MethodInsnNode pop(Type type) {
    return new MethodInsnNode(INVOKESTATIC, FIBER, "pop" + suffix(type), "()" + erased(type));
  }

  private static String erased(Type type) {
    return type.getSort() >= Type.ARRAY ? "Ljava/lang/Object;" : type.getDescriptor();
  }

  private static String suffix(Type type) {
    return switch (type.getSort()) {
      case Type.INT -> "Int";
      case Type.LONG -> "Long";
      case Type.FLOAT -> "Float";
      case Type.DOUBLE -> "Double";
      default -> "Reference";
    };
  }

  private static List<Local> slots(List<Object> frameTypes, int firstIndex) {
    List<Local> slots = new ArrayList<>();
    for (int i = 0; i < frameTypes.size(); i++) {
      Object type = frameTypes.get(i);
      if (!(type instanceof Label) && !type.equals(Opcodes.TOP)) {
        slots.add(new Local(firstIndex + i, typeOf(type)));
      }
    }
    return slots;
  }

  private static Type typeOf(Object frameType) {
    if (frameType instanceof String name) {
      return Type.getObjectType(name);
    }
    // In the order of the constants Opcodes.INTEGER to Opcodes.UNINITIALIZED_THIS.
    Type[] types = {Type.INT_TYPE, Type.FLOAT_TYPE, Type.DOUBLE_TYPE, Type.LONG_TYPE, NULL, NULL};
    return types[(Integer) frameType - Opcodes.INTEGER];
  }
}
