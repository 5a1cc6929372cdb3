package org.tacitstm.verification.sandbox;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.verification.sandbox.Fields.Treatment;

/** Turns the accesses of volatile instance fields, and of those racy by design, into steps. */
final class FieldSteps {
  private static final String OBJECT = "Ljava/lang/Object;";
  private static final String NAME = "Ljava/lang/String;";

  private FieldSteps() {}

  static void rewrite(InsnList code, FieldInsnNode access) {
    boolean isLoad = access.getOpcode() == Opcodes.GETFIELD;
    if (!isLoad && access.getOpcode() != Opcodes.PUTFIELD) {
      return;
    }
    Treatment treatment = Fields.treatmentOf(access);
    if (treatment == Treatment.RACY || treatment == Treatment.VOLATILE) {
      InsnList steps = isLoad ? load(access) : store(access);
      if (!isLoad && treatment == Treatment.VOLATILE) {
        steps.add(step("fullFence", "()V"));
      }
      code.insert(access, steps);
      code.remove(access);
    }
  }

  private static InsnList load(FieldInsnNode access) {
    InsnList code = new InsnList();
    code.add(new LdcInsnNode(access.name));
    int kind = Kind.ofDescriptor(access.desc);
    if (kind == Kind.REFERENCE) {
      code.add(step("loadReferenceField", "(" + OBJECT + NAME + ")" + OBJECT));
      code.add(new TypeInsnNode(Opcodes.CHECKCAST, Type.getType(access.desc).getInternalName()));
      return code;
    }
    code.add(step("loadField", "(" + OBJECT + NAME + ")J"));
    if (kind == Kind.DOUBLE) {
      code.add(call("java/lang/Double", "longBitsToDouble", "(J)D"));
    } else if (kind != Kind.LONG) {
      code.add(new InsnNode(Opcodes.L2I));
    }
    if (kind == Kind.FLOAT) {
      code.add(call("java/lang/Float", "intBitsToFloat", "(I)F"));
    }
    return code;
  }

  private static InsnList store(FieldInsnNode access) {
    InsnList code = new InsnList();
    int kind = Kind.ofDescriptor(access.desc);
    if (kind == Kind.FLOAT) {
      code.add(call("java/lang/Float", "floatToRawIntBits", "(F)I"));
    }
    if (kind == Kind.DOUBLE) {
      code.add(call("java/lang/Double", "doubleToRawLongBits", "(D)J"));
    } else if (kind != Kind.LONG && kind != Kind.REFERENCE) {
      code.add(new InsnNode(Opcodes.I2L));
    }
    code.add(new LdcInsnNode(access.name));
    String value = kind == Kind.REFERENCE ? OBJECT : "J";
    code.add(step("storeField", "(" + OBJECT + value + NAME + ")V"));
    return code;
  }

  private static MethodInsnNode step(String name, String descriptor) {
    return call(Redirects.STEPS, name, descriptor);
  }

  private static MethodInsnNode call(String owner, String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, owner, name, descriptor);
  }
}
