package org.tacitstm.verification.sandbox;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_TRANSIENT;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.L2I;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import java.util.List;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.verification.sandbox.Fields.Treatment;

/**
 * Shows the explorer's race detector each access to a field or an array that is not a step. A field
 * gets a shadow beside it, in which the detector keeps the latest accesses.
 */
final class Watches {
  private static final String RACES = "org/tacitstm/verification/explorer/Races";
  private static final String MEMORY = "org/tacitstm/internal/memory/";
  private static final String SHADOW = "$accesses";

  private final String owner;
  private final List<String> shadows;

  /** Adds the shadows to a class. */
  Watches(ClassNode node) {
    owner = node.name;
    shadows =
        node.fields.stream()
            .filter(field -> (field.access & ACC_STATIC) == 0)
            .filter(field -> Fields.treatmentOf(owner, field) == Treatment.WATCHED)
            .map(field -> field.name + SHADOW)
            .toList();
    for (String shadow : shadows) {
      node.fields.add(
          new FieldNode(ACC_PUBLIC | ACC_TRANSIENT | ACC_SYNTHETIC, shadow, "J", null, null));
    }
  }

  void rewrite(MethodNode method) {
    String place = "an array in " + Fields.nameOf(owner, method.name);
    if (owner.equals(MEMORY + "Unchecked") && method.name.matches("get|set")) {
      InsnList code = new InsnList();
      code.add(new VarInsnNode(ALOAD, 0));
      code.add(new VarInsnNode(LLOAD, 1));
      code.add(new InsnNode(L2I));
      code.add(new InsnNode(DUP2));
      code.add(new MethodInsnNode(INVOKESTATIC, RACES, "requireIndex", "(Ljava/lang/Object;I)V"));
      String hook = method.name.equals("set") ? "writeElement" : "readElement";
      method.instructions.insert(watchElement(code, hook, place));
    }
    // That package reaches shared words by their offsets, and reads only constant tables.
    if (owner.startsWith(MEMORY) || method.name.equals("<clinit>")) {
      return;
    }
    int unconstructed = 0;
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      int opcode = instruction.getOpcode();
      if (instruction instanceof FieldInsnNode access) {
        method.instructions.insertBefore(access, watchField(access));
      } else if (opcode >= IALOAD && opcode <= SALOAD) {
        method.instructions.insertBefore(instruction, watchElement(of(DUP2), "readElement", place));
      } else if (opcode >= IASTORE && opcode <= SASTORE) {
        // array, index, value -> array, index, value, array, index
        InsnList copy =
            opcode == LASTORE || opcode == DASTORE
                ? of(DUP2_X2, POP2, DUP2_X2)
                : of(DUP_X2, POP, DUP2_X1);
        method.instructions.insertBefore(instruction, watchElement(copy, "writeElement", place));
      } else if (opcode == NEW) {
        unconstructed++;
      } else if (instruction instanceof MethodInsnNode call && call.name.equals("<init>")) {
        if (unconstructed == 0) {
          method.instructions.insert(call, noteCreator());
        } else {
          unconstructed--;
        }
      }
    }
  }

  private InsnList noteCreator() {
    InsnList code = new InsnList();
    for (String shadow : shadows) {
      code.add(new VarInsnNode(ALOAD, 0));
      code.add(new MethodInsnNode(INVOKESTATIC, RACES, "created", "()J"));
      code.add(new FieldInsnNode(PUTFIELD, owner, shadow, "J"));
    }
    return code;
  }

  private static InsnList watchField(FieldInsnNode access) {
    InsnList code = new InsnList();
    LdcInsnNode name = new LdcInsnNode(Fields.nameOf(access.owner, access.name));
    int opcode = access.getOpcode();
    if (opcode == PUTSTATIC) {
      code.add(name);
      code.add(new MethodInsnNode(INVOKESTATIC, RACES, "writeStatic", "(Ljava/lang/String;)V"));
    } else if ((opcode == GETFIELD || opcode == PUTFIELD)
        && Fields.treatmentOf(access) == Treatment.WATCHED) {
      // object, [value] -> object, [value], object, object
      if (opcode == GETFIELD) {
        code.add(of(DUP, DUP));
      } else if (Type.getType(access.desc).getSize() == 1) {
        code.add(of(DUP2, POP, DUP));
      } else {
        code.add(of(DUP2_X1, POP2, DUP_X2, DUP));
      }
      code.add(new FieldInsnNode(GETFIELD, access.owner, access.name + SHADOW, "J"));
      code.add(name);
      String hook = opcode == GETFIELD ? "read" : "write";
      code.add(new MethodInsnNode(INVOKESTATIC, RACES, hook, "(JLjava/lang/String;)J"));
      code.add(new FieldInsnNode(PUTFIELD, access.owner, access.name + SHADOW, "J"));
    }
    return code;
  }

  private static InsnList watchElement(InsnList arrayAndIndex, String hook, String place) {
    arrayAndIndex.add(new LdcInsnNode(place));
    arrayAndIndex.add(
        new MethodInsnNode(INVOKESTATIC, RACES, hook, "(Ljava/lang/Object;ILjava/lang/String;)V"));
    return arrayAndIndex;
  }

  private static InsnList of(int... opcodes) {
    InsnList code = new InsnList();
    for (int opcode : opcodes) {
      code.add(new InsnNode(opcode));
    }
    return code;
  }
}
