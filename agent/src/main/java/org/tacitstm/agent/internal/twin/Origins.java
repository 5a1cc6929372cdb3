package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.NullMessage;
import org.tacitstm.internal.transaction.NullPointers;

/** Records which of the original's instructions each part of a twin stands for. It adds no code. */
final class Origins {
  private static final int NO_INSTRUCTION = -1;

  private final IdentityHashMap<AbstractInsnNode, Integer> indexes = new IdentityHashMap<>();
  private final List<Label> starts = new ArrayList<>();
  private final List<Integer> instructions = new ArrayList<>();
  private int originalSize;

  /** Must be shown the code as it was read, before anything is added to it. */
  void noteOriginal(MethodNode body) {
    for (AbstractInsnNode instruction : body.instructions) {
      if (NullMessage.canBeGivenFor(instruction)) {
        indexes.put(instruction, originalSize);
      }
      originalSize++;
    }
  }

  /** Precedes the translation of an instruction. */
  void mark(AbstractInsnNode instruction, MethodVisitor twin) {
    if (instruction instanceof MethodInsnNode
        || instruction instanceof InvokeDynamicInsnNode
        || NullMessage.canBeGivenFor(instruction)) {
      Label start = new Label();
      twin.visitLabel(start);
      starts.add(start);
      instructions.add(indexes.getOrDefault(instruction, NO_INSTRUCTION));
    }
  }

  void publishFor(Class<?> twin, MethodInfo original) {
    int[] pairs = new int[2 * starts.size()];
    for (int i = 0; i < starts.size(); i++) {
      pairs[2 * i] = starts.get(i).getOffset();
      pairs[2 * i + 1] = instructions.get(i);
    }
    NullPointers.register(twin, new Table(original, originalSize, pairs));
  }

  private static final class Table implements NullPointers.Source {
    private final MethodInfo original;
    private final int originalSize;

    /** A bytecode index in the twin, and the place in the original of what starts there. */
    private final int[] pairs;

    private final Map<Integer, String> messages = new ConcurrentHashMap<>();

    Table(MethodInfo original, int originalSize, int[] pairs) {
      this.original = original;
      this.originalSize = originalSize;
      this.pairs = pairs;
    }

    @Override
    public boolean isPrologue(int bytecodeIndex) {
      return pairs.length == 0 || bytecodeIndex < pairs[0];
    }

    @Override
    public @Nullable String describeNullAt(int bytecodeIndex, int line) {
      int instruction = NO_INSTRUCTION;
      for (int i = 0; i < pairs.length && pairs[i] <= bytecodeIndex; i += 2) {
        instruction = pairs[i + 1];
      }
      return instruction == NO_INSTRUCTION
          ? null
          : messages.computeIfAbsent(instruction, index -> describe(index, line));
    }

    // The code is read again, and another agent may have changed it or the twin meanwhile.
    private @Nullable String describe(int index, int line) {
      MethodNode body = original.readCode().body();
      if (body.instructions.size() != originalSize) {
        return null;
      }
      AbstractInsnNode instruction = body.instructions.get(index);
      return NullMessage.canBeGivenFor(instruction) && lineOf(instruction) == line
          ? NullMessage.of(body, instruction)
          : null;
    }

    private static int lineOf(AbstractInsnNode instruction) {
      for (AbstractInsnNode node = instruction; node != null; node = node.getPrevious()) {
        if (node instanceof LineNumberNode number) {
          return number.line;
        }
      }
      return -1;
    }
  }
}
