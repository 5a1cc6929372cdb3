package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.LinkedHashMap;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.tacitstm.internal.barrier.ClaimingBarriers;

/**
 * Lets a claiming twin make one claim, not two, for the likes of {@code x.f += 1}. The load claims
 * the right to write and leaves the object in a variable, and the store compares its own with that.
 */
final class FieldUpdates {
  private final TwinCode code;
  private final Map<String, Integer> variables = new LinkedHashMap<>();

  FieldUpdates(TwinCode code) {
    this.code = code;
  }

  void declare(InsnList body) {
    for (AbstractInsnNode instruction : body) {
      if (instruction instanceof FieldInsnNode access && looksLikeUpdate(access)) {
        variables.computeIfAbsent(nameOf(access), name -> code.newNullVariable());
      }
    }
  }

  /** If a load starts an update, claims the field of the receiver on the stack and returns true. */
  boolean claimsAt(FieldInsnNode load, int offset) {
    Integer variable = variables.get(nameOf(load));
    if (variable == null || !looksLikeUpdate(load)) {
      return false;
    }
    code.dup();
    code.iconst(offset);
    code.callWithAttempt(ClaimingBarriers.class, "claimForUpdate", OBJECT + "I", OBJECT);
    code.visitVarInsn(Opcodes.ASTORE, variable);
    return true;
  }

  /** If a store may end an update, pushes the object last claimed for one and returns true. */
  boolean pushesClaimedAt(FieldInsnNode store) {
    Integer variable = store.getOpcode() == Opcodes.PUTFIELD ? variables.get(nameOf(store)) : null;
    if (variable != null) {
      code.visitVarInsn(Opcodes.ALOAD, variable);
    }
    return variable != null;
  }

  // A wrong guess only claims more than was needed.
  private static boolean looksLikeUpdate(FieldInsnNode access) {
    AbstractInsnNode previous = access.getPrevious();
    return access.getOpcode() == Opcodes.GETFIELD
        && previous != null
        && previous.getOpcode() == Opcodes.DUP;
  }

  private static String nameOf(FieldInsnNode access) {
    return access.owner + "." + access.name + ";" + access.desc;
  }
}
