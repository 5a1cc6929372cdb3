package org.tacitstm.agent.internal.classfile;

import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Tells whether initializing a class can meet data that a transaction uses. Most initializers only
 * build constants from their own class, enums and the JDK, and need not restart the transaction.
 */
public final class Initializers {
  private final Set<Object> seen = new HashSet<>();

  private Initializers() {}

  public static boolean areSelfContained(Class<?> type) {
    try {
      return new Initializers().ofClass(type);
    } catch (LinkageError | UntrackableException unknown) {
      return false;
    }
  }

  private boolean ofClass(Class<?> type) {
    if (ClassInfo.isJdk(type) || JdkInternals.isInitialized(type) || !seen.add(type)) {
      return true;
    }
    for (Class<?> superinterface : type.getInterfaces()) {
      if (!ofClass(superinterface)) {
        return false;
      }
    }
    ClassInfo info = ClassInfo.of(type);
    MethodInfo initializer = info.method("<clinit>", "()V");
    return info.bytecode() != null
        && (type.getSuperclass() == null || ofClass(type.getSuperclass()))
        && (initializer == null || ofMethod(initializer));
  }

  private boolean ofMethod(MethodInfo method) {
    if (method.isAtomic()) {
      return false;
    }
    if (ClassInfo.isJdk(method.declaringClass()) || !seen.add(method)) {
      return true;
    }
    for (AbstractInsnNode instruction : method.readCode().body().instructions) {
      if (!ofInstruction(instruction, method.declaringClass())) {
        return false;
      }
    }
    return true;
  }

  private boolean ofInstruction(AbstractInsnNode instruction, Class<?> host) {
    if (instruction instanceof FieldInsnNode access) {
      Class<?> owner = ClassInfo.load(access.owner, host);
      if (ClassInfo.isJdk(owner)) {
        return true;
      }
      FieldInfo field = Resolver.field(owner, access.name, access.desc);
      // Nobody can have used the statics of a class that is not yet initialized.
      boolean unused = !JdkInternals.isInitialized(field.owner().type());
      return (unused || (owner.isEnum() && field.isFinal() && isConstantOf(owner, field)))
          && ofClass(owner);
    }
    if (instruction instanceof MethodInsnNode call) {
      return ofCall(call.owner, call.name, call.desc, host);
    }
    if (instruction instanceof TypeInsnNode allocation && allocation.getOpcode() == Opcodes.NEW) {
      return ofOverrides(ClassInfo.load(allocation.desc, host));
    }
    if (instruction instanceof InvokeDynamicInsnNode dynamic) {
      for (Object argument : dynamic.bsmArgs) {
        if (argument instanceof Handle handle
            && handle.getTag() > Opcodes.H_PUTSTATIC
            && !ofCall(handle.getOwner(), handle.getName(), handle.getDesc(), host)) {
          return false;
        }
      }
    }
    return true;
  }

  /** A call that names a supertype, or one inside the JDK, can reach these. */
  private boolean ofOverrides(Class<?> created) {
    for (Class<?> type = created;
        type != null && !ClassInfo.isJdk(type);
        type = type.getSuperclass()) {
      for (MethodInfo method : ClassInfo.of(type).methods()) {
        if (isOverride(method, created) && !ofMethod(method)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isOverride(MethodInfo method, Class<?> receiver) {
    if (method.isConstructor()
        || method.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_ABSTRACT)) {
      return false;
    }
    Set<Class<?>> supertypes = Resolver.superinterfaces(receiver);
    for (Class<?> type = method.declaringClass().getSuperclass();
        type != null;
        type = type.getSuperclass()) {
      supertypes.add(type);
    }
    for (Class<?> supertype : supertypes) {
      if (ClassInfo.of(supertype).method(method.name(), method.descriptor()) != null) {
        return true;
      }
    }
    return false;
  }

  private boolean ofCall(String ownerName, String name, String descriptor, Class<?> host) {
    if (ownerName.startsWith("java/") || ownerName.startsWith("[")) {
      return true;
    }
    Class<?> owner = ClassInfo.load(ownerName, host);
    // The API is in the boot loader, but is no part of the JDK.
    return !ownerName.equals("org/tacitstm/Stm")
        && ofClass(owner)
        && ofMethod(Resolver.method(owner, name, descriptor));
  }

  private static boolean isConstantOf(Class<?> enumType, FieldInfo field) {
    return field.isStatic() && field.descriptor().endsWith(enumType.descriptorString());
  }
}
