package org.tacitstm.agent.internal.classfile;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Words the message that the JVM gives when an instruction meets null, as JEP 358 describes it. */
public final class NullMessage {
  /** In the order of the array instructions' opcodes. */
  private static final List<String> ELEMENTS =
      List.of("int", "long", "float", "double", "object", "byte/boolean", "char", "short");

  /** How many steps of an access path are shown. */
  private static final int MOST_STEPS = 5;

  private final MethodNode method;
  private final Frame<SourceValue>[] frames;

  private NullMessage(MethodNode method) throws AnalyzerException {
    this.method = method;
    frames = new Analyzer<>(new Producers()).analyze("java/lang/Object", method);
  }

  public static boolean canBeGivenFor(AbstractInsnNode instruction) {
    return operandsAboveReference(instruction) >= 0;
  }

  /** Returns null if the method's code makes no sense. */
  public static @Nullable String of(MethodNode method, AbstractInsnNode instruction) {
    try {
      return action(instruction) + new NullMessage(method).reason(instruction);
    } catch (AnalyzerException unverifiable) {
      return null;
    }
  }

  /** Returns -1 for an instruction that uses no reference which could be null. */
  private static int operandsAboveReference(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      boolean hasReceiver = opcode != Opcodes.INVOKESTATIC && !call.name.equals("<init>");
      return hasReceiver ? Type.getArgumentCount(call.desc) : -1;
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      return 1;
    } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      return 2;
    }
    return switch (opcode) {
      case Opcodes.GETFIELD, Opcodes.ARRAYLENGTH, Opcodes.ATHROW, Opcodes.MONITORENTER -> 0;
      case Opcodes.PUTFIELD -> 1;
      default -> -1;
    };
  }

  private static String action(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return "Cannot invoke \"" + signature(call) + '"';
    } else if (instruction instanceof FieldInsnNode field) {
      String verb = opcode == Opcodes.GETFIELD ? "read" : "assign";
      return "Cannot " + verb + " field \"" + field.name + '"';
    } else if (opcode <= Opcodes.SALOAD) {
      return "Cannot load from " + ELEMENTS.get(opcode - Opcodes.IALOAD) + " array";
    } else if (opcode <= Opcodes.SASTORE) {
      return "Cannot store to " + ELEMENTS.get(opcode - Opcodes.IASTORE) + " array";
    }
    return switch (opcode) {
      case Opcodes.ARRAYLENGTH -> "Cannot read the array length";
      case Opcodes.ATHROW -> "Cannot throw exception";
      default -> "Cannot enter synchronized block";
    };
  }

  private String reason(AbstractInsnNode instruction) {
    int depth = operandsAboveReference(instruction);
    String path = path(instruction, depth, MOST_STEPS);
    if (path == null) {
      return "";
    }
    boolean returned = producer(instruction, depth) instanceof MethodInsnNode;
    return " because " + (returned ? "the return value of \"" : "\"") + path + "\" is null";
  }

  /** Returns the one instruction that can have pushed an operand, if there is just one. */
  private @Nullable AbstractInsnNode producer(AbstractInsnNode user, int depth) {
    Frame<SourceValue> frame = frames[indexOf(user)];
    SourceValue operand = frame.getStack(frame.getStackSize() - 1 - depth);
    return operand.insns.size() == 1 ? operand.insns.iterator().next() : null;
  }

  /** Writes an operand as an expression, or returns null if it cannot. */
  private @Nullable String path(AbstractInsnNode user, int depth, int steps) {
    AbstractInsnNode source = steps == 0 ? null : producer(user, depth);
    if (source == null) {
      return null;
    } else if (source instanceof MethodInsnNode call) {
      return signature(call);
    }
    int opcode = source.getOpcode();
    if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.ICONST_5) {
      return String.valueOf(opcode - Opcodes.ICONST_0);
    }
    return switch (opcode) {
      case Opcodes.ACONST_NULL -> "null";
      case Opcodes.BIPUSH, Opcodes.SIPUSH -> String.valueOf(((IntInsnNode) source).operand);
      case Opcodes.ILOAD, Opcodes.ALOAD -> variable((VarInsnNode) source, user);
      case Opcodes.IALOAD, Opcodes.AALOAD ->
          orDots(path(source, 1, steps - 1)) + "[" + orDots(path(source, 0, steps)) + "]";
      case Opcodes.GETSTATIC ->
          className(((FieldInsnNode) source).owner) + "." + ((FieldInsnNode) source).name;
      case Opcodes.GETFIELD -> {
        String holder = path(source, 0, steps - 1);
        yield (holder == null ? "" : holder + ".") + ((FieldInsnNode) source).name;
      }
      default -> null;
    };
  }

  private String variable(VarInsnNode load, AbstractInsnNode user) {
    int position = indexOf(load);
    if (method.localVariables != null) {
      for (LocalVariableNode local : method.localVariables) {
        // The JVM takes a variable's range to include the instruction at its end.
        if (local.index == load.var
            && indexOf(local.start) <= position
            && position <= indexOf(instructionAt(local.end))) {
          return local.name;
        }
      }
    }
    if (!assignedBefore(user).get(load.var)) {
      int slot = 0;
      if ((method.access & Opcodes.ACC_STATIC) == 0 && load.var == slot++) {
        return "this";
      }
      Type[] parameters = Type.getArgumentTypes(method.desc);
      for (int i = 0; i < parameters.length; slot += parameters[i++].getSize()) {
        if (slot == load.var) {
          return "<parameter" + (i + 1) + ">";
        }
      }
    }
    return "<local" + load.var + ">";
  }

  /** As the JVM sees it: in one pass, where the last way into an instruction counts. */
  private BitSet assignedBefore(AbstractInsnNode user) {
    Map<LabelNode, BitSet> byJump = new HashMap<>();
    BitSet assigned = new BitSet();
    boolean fallsThrough = true;
    for (AbstractInsnNode node = method.instructions.getFirst();
        node != user;
        node = node.getNext()) {
      int opcode = node.getOpcode();
      if (node instanceof LabelNode label && !fallsThrough) {
        assigned = (BitSet) byJump.getOrDefault(label, new BitSet()).clone();
      } else if (node instanceof VarInsnNode store && opcode >= Opcodes.ISTORE) {
        assigned.set(store.var);
      } else if (node instanceof JumpInsnNode jump) {
        byJump.put(jump.label, (BitSet) assigned.clone());
      } else if (node instanceof TableSwitchInsnNode table) {
        noteCases(table.labels, table.dflt, assigned, byJump);
      } else if (node instanceof LookupSwitchInsnNode lookup) {
        noteCases(lookup.labels, lookup.dflt, assigned, byJump);
      }
      if (opcode >= 0) {
        fallsThrough =
            opcode != Opcodes.ATHROW && (opcode < Opcodes.GOTO || opcode > Opcodes.RETURN);
      }
    }
    return assigned;
  }

  private static void noteCases(
      List<LabelNode> cases, LabelNode byDefault, BitSet assigned, Map<LabelNode, BitSet> byJump) {
    byJump.put(byDefault, assigned);
    for (LabelNode label : cases) {
      byJump.put(label, assigned);
    }
  }

  private int indexOf(AbstractInsnNode node) {
    return method.instructions.indexOf(node);
  }

  private static AbstractInsnNode instructionAt(LabelNode label) {
    AbstractInsnNode node = label;
    while (node.getOpcode() < 0 && node.getNext() != null) {
      node = node.getNext();
    }
    return node;
  }

  private static String orDots(@Nullable String path) {
    return path == null ? "..." : path;
  }

  private static String signature(MethodInsnNode call) {
    StringJoiner text = new StringJoiner(", ", className(call.owner) + "." + call.name + "(", ")");
    for (Type parameter : Type.getArgumentTypes(call.desc)) {
      text.add(parameter.getClassName().replaceFirst("^java\\.lang\\.(?=Object|String)", ""));
    }
    return text.toString();
  }

  private static String className(String internalName) {
    return internalName.replaceFirst("^java/lang/(?=(Object|String)$)", "").replace('/', '.');
  }

  /** Follows a value through casts and through instructions that only rearrange the stack. */
  private static final class Producers extends SourceInterpreter {
    Producers() {
      super(Opcodes.ASM9);
    }

    @Override
    public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
      return instruction instanceof VarInsnNode ? super.copyOperation(instruction, value) : value;
    }

    @Override
    public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
      return instruction.getOpcode() == Opcodes.CHECKCAST
          ? value
          : super.unaryOperation(instruction, value);
    }
  }
}
