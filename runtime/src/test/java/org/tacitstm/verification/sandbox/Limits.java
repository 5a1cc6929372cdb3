package org.tacitstm.verification.sandbox;

import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Lets an execution lower the runtime's fixed limits. Otherwise the code behind them would need
 * dozens of threads or thousands of variables.
 */
final class Limits {
  private static final String INTERNAL = "org/tacitstm/internal/";
  private static final String NON_BLOCKING = INTERNAL + "algorithm/nonblocking/";
  private static final String GATE = INTERNAL + "sync/SequenceLock";
  private static final String HTM = INTERNAL + "algorithm/hybrid/htm/";

  /** The value that a static field of the owner is to have in the code of the user. */
  private record Limit(String user, String owner, String field, int low) {
    Limit(String owner, String field, int low) {
      this(owner, owner, field, low);
    }
  }

  private static final List<Limit> ALL =
      List.of(
          new Limit(NON_BLOCKING + "Roster", "KEPT", 1),
          new Limit(NON_BLOCKING + "Roster", "NEW_SEATS_PER_TRIM", 2),
          new Limit(NON_BLOCKING + "avstm/ReadSlots", "LARGEST_KEPT_CAPACITY", 0),
          new Limit(NON_BLOCKING + "dstm/InvisibleSpeculation", "LARGEST_KEPT_CAPACITY", 0),
          new Limit(HTM + "Directory", "CONTEXTS_PER_BANK", 1),
          new Limit(HTM + "Htm", HTM + "Directory", "CONTEXTS_PER_BANK", 1),
          new Limit(INTERNAL + "locking/LockSet", "LARGEST_KEPT", 32),
          new Limit(GATE, "RACES_TOLERATED", 1),
          new Limit(GATE, "RELEASES_MISSED_TOLERATED", 0),
          new Limit(GATE, INTERNAL + "sync/Backoff", "YIELD_ROUNDS", 1),
          new Limit(INTERNAL + "sync/Presence", "java/lang/Integer", "MAX_VALUE", 2));

  private Limits() {}

  static void rewrite(ClassNode node) {
    for (Limit limit : ALL) {
      if (limit.user.equals(node.name)) {
        rewrite(node, limit);
      }
    }
  }

  private static void rewrite(ClassNode node, Limit limit) {
    Object constant = constantOf(limit);
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (!method.name.equals("<clinit>") && loads(instruction, limit.field, constant)) {
          boolean isLong = instruction instanceof LdcInsnNode ldc && ldc.cst instanceof Long;
          InsnList choice = new InsnList();
          choice.add(new LdcInsnNode(limit.low));
          choice.add(
              new MethodInsnNode(
                  Opcodes.INVOKESTATIC,
                  Redirects.ENVIRONMENT,
                  "limit",
                  isLong ? "(JI)J" : "(II)I"));
          method.instructions.insert(instruction, choice);
        }
      }
    }
  }

  /** Returns null if the compiler has not put the field's value in the code. */
  private static Object constantOf(Limit limit) {
    if (limit.field.equals("MAX_VALUE")) {
      return Integer.MAX_VALUE; // The JDK's class file may be too new to parse.
    }
    for (FieldNode field : Bytecode.read(limit.owner).fields) {
      if (field.name.equals(limit.field)) {
        return field.value;
      }
    }
    throw new LinkageError("there is no such limit: " + limit);
  }

  private static boolean loads(AbstractInsnNode instruction, String field, Object constant) {
    if (!(constant instanceof Integer value)) {
      return instruction instanceof FieldInsnNode access && access.name.equals(field);
    }
    if (instruction instanceof LdcInsnNode ldc) {
      // The compiler pushes a short int, so one that is loaded from the pool is some edit's own.
      return ldc.cst.equals((long) value) || (value > Short.MAX_VALUE && ldc.cst.equals(value));
    }
    return instruction instanceof IntInsnNode push
        && push.getOpcode() != Opcodes.NEWARRAY
        && push.operand == value;
  }
}
