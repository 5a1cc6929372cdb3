package org.tacitstm.agent.internal.twin;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Finds the iterators that go straight to a variable, from which they are only asked {@code
 * hasNext} and {@code next}.
 */
final class ForEachLoops {
  /** The variable, by call of {@code iterator}. */
  final Map<AbstractInsnNode, Integer> starts = new HashMap<>();

  /** The variable, by call of {@code hasNext} or {@code next}. */
  final Map<AbstractInsnNode, Integer> steps = new HashMap<>();

  ForEachLoops(MethodNode body) {
    for (AbstractInsnNode instruction : body.instructions) {
      if (instruction instanceof MethodInsnNode call
          && call.name.equals("iterator")
          && call.desc.equals("()Ljava/util/Iterator;")
          && (call.getOpcode() == Opcodes.INVOKEINTERFACE
              || call.getOpcode() == Opcodes.INVOKEVIRTUAL)
          && call.getNext() instanceof VarInsnNode store
          && store.getOpcode() == Opcodes.ASTORE) {
        follow(call, store, body);
      }
    }
  }

  /** Walks every path from the store until the variable is assigned again. */
  private void follow(MethodInsnNode start, VarInsnNode store, MethodNode body) {
    List<AbstractInsnNode> found = new ArrayList<>();
    Set<AbstractInsnNode> seen = new HashSet<>();
    Deque<AbstractInsnNode> paths = new ArrayDeque<>();
    paths.add(store.getNext());
    while (!paths.isEmpty()) {
      for (AbstractInsnNode at = paths.remove(); at != null && seen.add(at); at = next(at)) {
        addHandlers(at, body, paths);
        if (at instanceof VarInsnNode variable && variable.var == store.var) {
          if (variable.getOpcode() >= Opcodes.ISTORE) {
            break;
          }
          if (!isStep(at.getNext())) {
            return;
          }
          found.add(at.getNext());
        }
        paths.addAll(ReadConfirmations.targets(at));
      }
    }
    starts.put(start, store.var);
    for (AbstractInsnNode step : found) {
      steps.put(step, store.var);
    }
  }

  private static void addHandlers(
      AbstractInsnNode at, MethodNode body, Deque<AbstractInsnNode> paths) {
    for (TryCatchBlockNode block : body.tryCatchBlocks) {
      int index = body.instructions.indexOf(at);
      if (body.instructions.indexOf(block.start) <= index
          && index < body.instructions.indexOf(block.end)) {
        paths.add(block.handler);
      }
    }
  }

  private static @Nullable AbstractInsnNode next(AbstractInsnNode at) {
    int opcode = at.getOpcode();
    boolean leaves =
        (opcode >= Opcodes.GOTO && opcode <= Opcodes.RETURN) || opcode == Opcodes.ATHROW;
    return leaves ? null : at.getNext();
  }

  private static boolean isStep(@Nullable AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && call.owner.equals("java/util/Iterator")
        && call.getOpcode() == Opcodes.INVOKEINTERFACE
        && (call.name.equals("hasNext") || call.name.equals("next"));
  }
}
