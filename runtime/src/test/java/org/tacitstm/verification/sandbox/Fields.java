package org.tacitstm.verification.sandbox;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;

/** Decides how the explorer sees each field that the runtime accesses without {@code Memory}. */
final class Fields {
  enum Treatment {
    /** It is final, or belongs to the JDK. */
    IGNORED,
    /** Each access is a step, with no fence. */
    RACY,
    /** Each access is a step, and a store ends in a full fence. */
    VOLATILE,
    /** No access is a step, so a race on it fails the exploration. */
    WATCHED
  }

  /** The plain fields on which threads race by design, as {@code Class.field}. */
  private static final Set<String> RACY_BY_DESIGN =
      Set.of("MethodProfile.lockingRuns", "MethodProfile.writerEvidence");

  private static final Map<String, ClassNode> CLASSES = new HashMap<>();

  private Fields() {}

  static Treatment treatmentOf(FieldInsnNode access) {
    for (String owner = access.owner; Sandbox.contains(owner); owner = classOf(owner).superName) {
      for (FieldNode field : classOf(owner).fields) {
        if (field.name.equals(access.name)) {
          return treatmentOf(owner, field);
        }
      }
    }
    return Treatment.IGNORED;
  }

  static Treatment treatmentOf(String owner, FieldNode field) {
    if ((field.access & Opcodes.ACC_FINAL) != 0) {
      return Treatment.IGNORED;
    }
    if ((field.access & Opcodes.ACC_VOLATILE) != 0) {
      return Treatment.VOLATILE;
    }
    return RACY_BY_DESIGN.contains(nameOf(owner, field.name)) ? Treatment.RACY : Treatment.WATCHED;
  }

  static String nameOf(String owner, String member) {
    return owner.substring(owner.lastIndexOf('/') + 1) + "." + member;
  }

  private static ClassNode classOf(String name) {
    return CLASSES.computeIfAbsent(name, Bytecode::read);
  }
}
