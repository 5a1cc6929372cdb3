package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.tacitstm.agent.internal.classfile.UntrackableException;

/** Expands a record's implicit methods, whose calls on its components have to be tracked. */
final class RecordMethods {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final int FIRST_GETTER = 2;
  private static final int HASH_MULTIPLIER = 31;

  private final InvokeDynamicInsnNode dynamic;
  private final InstructionAdapter code;
  private final List<Handle> components = new ArrayList<>();
  private final int self;
  private final int other;

  RecordMethods(InvokeDynamicInsnNode dynamic, InstructionAdapter code, int firstFreeSlot) {
    this.dynamic = dynamic;
    this.code = code;
    self = firstFreeSlot;
    other = firstFreeSlot + 1;
    for (int i = FIRST_GETTER; i < dynamic.bsmArgs.length; i++) {
      Handle getter = (Handle) dynamic.bsmArgs[i];
      if (getter.getTag() != Opcodes.H_GETFIELD) {
        throw new UntrackableException("it reads record components other than from fields");
      }
      components.add(getter);
    }
  }

  void expand(Class<?> record) {
    switch (dynamic.name) {
      case "equals" -> expandEquals();
      case "hashCode" -> expandHashCode();
      case "toString" -> expandToString(record.getSimpleName());
      default -> throw new UntrackableException("it has an unknown record method");
    }
  }

  private void expandEquals() {
    Label unequal = new Label();
    Label end = new Label();
    code.store(other, OBJECT);
    code.store(self, OBJECT);
    code.load(other, OBJECT);
    code.instanceOf((Type) dynamic.bsmArgs[0]);
    code.ifeq(unequal);
    for (Handle component : components) {
      read(self, component);
      Type type = read(other, component);
      if (Erasure.isReference(type)) {
        code.invokestatic(
            "java/util/Objects",
            "equals",
            Type.getMethodDescriptor(Type.BOOLEAN_TYPE, OBJECT, OBJECT),
            false);
        code.ifeq(unequal);
      } else {
        code.invokestatic(
            box(type), "compare", Type.getMethodDescriptor(Type.INT_TYPE, type, type), false);
        code.ifne(unequal);
      }
    }
    code.iconst(1);
    code.goTo(end);
    code.mark(unequal);
    code.iconst(0);
    code.mark(end);
  }

  private void expandHashCode() {
    code.store(self, OBJECT);
    code.iconst(0);
    for (Handle component : components) {
      code.iconst(HASH_MULTIPLIER);
      code.mul(Type.INT_TYPE);
      Type type = read(self, component);
      code.invokestatic(
          Erasure.isReference(type) ? "java/util/Objects" : box(type),
          "hashCode",
          "(" + Erasure.of(type) + ")I",
          false);
      code.add(Type.INT_TYPE);
    }
  }

  private void expandToString(String simpleName) {
    String[] names = ((String) dynamic.bsmArgs[1]).split(";", -1);
    code.store(self, OBJECT);
    code.aconst(simpleName + "[");
    for (int i = 0; i < components.size(); i++) {
      code.aconst((i == 0 ? "" : ", ") + names[i] + "=");
      concat();
      Type type = read(self, components.get(i));
      if (Erasure.isReference(type)) {
        Desugaring.stringValueOf(code, OBJECT);
        Desugaring.stringValueOf(code, OBJECT); // Again, for a toString that returns null.
      } else {
        boolean narrow = type.getSort() == Type.BYTE || type.getSort() == Type.SHORT;
        Desugaring.stringValueOf(code, narrow ? Type.INT_TYPE : type);
      }
      concat();
    }
    code.aconst("]");
    concat();
  }

  private Type read(int record, Handle component) {
    code.load(record, OBJECT);
    code.getfield(component.getOwner(), component.getName(), component.getDesc());
    return Type.getType(component.getDesc());
  }

  private void concat() {
    code.invokevirtual(
        "java/lang/String", "concat", "(Ljava/lang/String;)Ljava/lang/String;", false);
  }

  private static String box(Type primitive) {
    return switch (primitive.getSort()) {
      case Type.BOOLEAN -> "java/lang/Boolean";
      case Type.BYTE -> "java/lang/Byte";
      case Type.CHAR -> "java/lang/Character";
      case Type.SHORT -> "java/lang/Short";
      case Type.INT -> "java/lang/Integer";
      case Type.FLOAT -> "java/lang/Float";
      case Type.LONG -> "java/lang/Long";
      default -> "java/lang/Double";
    };
  }
}
