package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.tacitstm.internal.barrier.ClaimingBarriers;

/**
 * Lets a claiming twin's loop over an array of references make one claim for each chunk of it. Each
 * such load keeps the array and the chunk that it last claimed in two variables.
 */
final class ArrayScans {
  private record Variables(int array, int chunkStart) {}

  private final TwinCode code;
  private final Map<AbstractInsnNode, Variables> loadsInLoops = new LinkedHashMap<>();

  ArrayScans(TwinCode code) {
    this.code = code;
  }

  void declare(InsnList body) {
    List<AbstractInsnNode> loads = new ArrayList<>();
    Map<LabelNode, Integer> loadsBefore = new HashMap<>();
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof LabelNode label) {
        loadsBefore.put(label, loads.size());
      } else if (instruction.getOpcode() == Opcodes.AALOAD) {
        loads.add(instruction);
      } else if (instruction instanceof JumpInsnNode jump) {
        int first = loadsBefore.getOrDefault(jump.label, loads.size());
        for (AbstractInsnNode load : loads.subList(first, loads.size())) {
          loadsInLoops.computeIfAbsent(
              load, key -> new Variables(code.newNullVariable(), code.newZeroVariable()));
        }
      }
    }
  }

  /** If a load is in a loop, claims the element that is named on the stack and returns true. */
  boolean claimsAt(AbstractInsnNode load) {
    Variables last = loadsInLoops.get(load);
    if (last == null) {
      return false;
    }
    code.dup2();
    code.visitVarInsn(Opcodes.ALOAD, last.array);
    code.visitVarInsn(Opcodes.ILOAD, last.chunkStart);
    code.callWithAttempt(ClaimingBarriers.class, "claimForScan", OBJECT + "I" + OBJECT + "I", "I");
    code.visitVarInsn(Opcodes.ISTORE, last.chunkStart);
    code.dup2();
    code.pop();
    code.visitVarInsn(Opcodes.ASTORE, last.array);
    return true;
  }
}
