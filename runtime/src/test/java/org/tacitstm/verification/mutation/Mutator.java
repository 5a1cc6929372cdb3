package org.tacitstm.verification.mutation;

import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LADD;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LSUB;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.verification.sandbox.Edit;

/**
 * Plants all mutants of a class at once, each behind the {@link Switchboard}. A mutant fixes the
 * outcome of a condition, moves the boundary of a comparison of longs, drops a call whose result is
 * unused, a store to a field or a term of a sum of longs, or takes one side of a minimum or
 * maximum.
 */
final class Mutator implements Edit {
  /**
   * One change.
   *
   * @param name stays the same while other methods change
   * @param source its file and line
   */
  record Mutant(String name, String source) {}

  private static final String SWITCHBOARD = Type.getInternalName(Switchboard.class);

  /** These do nothing in the explorer. */
  private static final Set<String> IDLE_CALLS =
      Set.of("acquireFence", "releaseFence", "pause", "spin", "sleep", "onSpinWait");

  private static final Pattern TESTS = Pattern.compile("Test|Exploration");

  private final Pattern methods;
  private final List<Mutant> mutants = new ArrayList<>();

  Mutator(Pattern methods) {
    this.methods = methods;
  }

  /** Returns the mutants of the classes loaded so far, each at the index that is its number. */
  List<Mutant> mutants() {
    return mutants;
  }

  @Override
  public boolean isIn(String className) {
    return className.startsWith("org.tacitstm.internal.") && !TESTS.matcher(className).find();
  }

  @Override
  public byte[] plantIn(byte[] bytes) {
    ClassNode node = new ClassNode();
    new ClassReader(bytes).accept(node, ClassReader.SKIP_FRAMES);
    Map<String, Integer> counts = new HashMap<>();
    for (MethodNode method : node.methods) {
      if (!method.name.startsWith("<")
          && (method.access & ACC_SYNTHETIC) == 0
          && methods.matcher(node.name.replace('/', '.') + "." + method.name).find()) {
        new MethodMutator(node, method, counts).mutate();
      }
    }
    if (counts.isEmpty()) {
      return bytes;
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    node.accept(writer);
    return writer.toByteArray();
  }

  private final class MethodMutator {
    private final InsnList code;
    private final String place;
    private final String file;
    private final Map<String, Integer> counts;
    private int line;

    MethodMutator(ClassNode owner, MethodNode method, Map<String, Integer> counts) {
      code = method.instructions;
      place = owner.name.substring(owner.name.lastIndexOf('/') + 1) + "." + method.name;
      file = owner.sourceFile;
      this.counts = counts;
    }

    void mutate() {
      for (AbstractInsnNode instruction : code.toArray()) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof LineNumberNode number) {
          line = number.line;
        } else if (instruction instanceof JumpInsnNode jump && opcode != GOTO) {
          mutateJump(jump);
        } else if (instruction instanceof MethodInsnNode call) {
          mutateCall(call);
        } else if (instruction instanceof FieldInsnNode store && opcode == PUTFIELD) {
          skip(store, store, "store to " + store.name, true, Type.getType(store.desc));
        } else if (opcode == LADD || opcode == LSUB) {
          code.insertBefore(instruction, ask("term", "(JI)J", register("term", "dropped")));
        }
      }
    }

    private void mutateJump(JumpInsnNode jump) {
      int opcode = jump.getOpcode();
      boolean ordersLongs = jump.getPrevious().getOpcode() == LCMP && opcode >= IFLT;
      InsnList test = new InsnList();
      if (opcode >= IFNULL) {
        test.add(new InsnNode(ACONST_NULL));
        opcode += IF_ACMPEQ - IFNULL;
      }
      if (opcode >= IF_ACMPEQ) {
        String descriptor = "(Ljava/lang/Object;Ljava/lang/Object;)I";
        test.add(new MethodInsnNode(INVOKESTATIC, SWITCHBOARD, "compare", descriptor));
        opcode += IFEQ - IF_ACMPEQ;
      } else if (opcode >= IF_ICMPEQ) {
        test.add(new MethodInsnNode(INVOKESTATIC, "java/lang/Integer", "compare", "(II)I"));
        opcode += IFEQ - IF_ICMPEQ;
      }
      test.add(new LdcInsnNode(opcode));
      test.add(
          ordersLongs
              ? ask("jumpsOnOrder", "(III)Z", register("jump", "always", "never", "boundary"))
              : ask("jumps", "(III)Z", register("jump", "always", "never")));
      code.insertBefore(jump, test);
      jump.setOpcode(IFNE);
    }

    private void mutateCall(MethodInsnNode call) {
      if (call.owner.equals("java/lang/Math") && call.name.matches("min|max")) {
        if (call.desc.equals("(JJ)J")) {
          code.insert(call, ask(call.name, "(JJI)J", register(call.name, "left", "right")));
          code.remove(call);
        }
        return;
      }
      int next = call.getNext().getOpcode();
      boolean isVoid = call.desc.endsWith(")V");
      if ((isVoid || next == POP || next == POP2)
          && !call.name.equals("<init>")
          && !IDLE_CALLS.contains(call.name)) {
        skip(
            call,
            isVoid ? call : call.getNext(),
            "call of " + call.name,
            call.getOpcode() != INVOKESTATIC,
            Type.getArgumentTypes(call.desc));
      }
    }

    /** Lets a mutant pop the operands of some instructions in place of running them. */
    private void skip(
        AbstractInsnNode first,
        AbstractInsnNode last,
        String what,
        boolean hasReceiver,
        Type... operands) {
      LabelNode original = new LabelNode();
      LabelNode end = new LabelNode();
      InsnList bypass = ask("isActive", "(I)Z", register(what, "dropped"));
      bypass.add(new JumpInsnNode(IFEQ, original));
      for (int i = operands.length - 1; i >= 0; i--) {
        bypass.add(new InsnNode(operands[i].getSize() == 2 ? POP2 : POP));
      }
      if (hasReceiver) {
        bypass.add(new InsnNode(POP));
      }
      bypass.add(new JumpInsnNode(GOTO, end));
      bypass.add(original);
      code.insertBefore(first, bypass);
      code.insert(last, end);
    }

    /** Adds the mutants of one instruction, and returns the number of the first. */
    private int register(String what, String... changes) {
      int ordinal = counts.merge(place + what, 1, Integer::sum);
      for (String change : changes) {
        mutants.add(
            new Mutant(place + ": " + what + " " + ordinal + " " + change, file + ":" + line));
      }
      return mutants.size() - changes.length;
    }

    private static InsnList ask(String method, String descriptor, int mutant) {
      InsnList call = new InsnList();
      call.add(new LdcInsnNode(mutant));
      call.add(new MethodInsnNode(INVOKESTATIC, SWITCHBOARD, method, descriptor));
      return call;
    }
  }
}
