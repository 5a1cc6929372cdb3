package org.tacitstm.agent.internal.twin;

import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Redefinitions;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.classfile.UntrackableException;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;

/** Says which methods can have twins with {@link Privacy}, and which iterators can be private. */
public final class PrivateIterators {
  private final Class<?> type;
  private final Set<MethodInfo> seen = new HashSet<>();

  private PrivateIterators(Class<?> type) {
    this.type = type;
  }

  /** Other classes are too often redefined, or kept, for twins that know nothing of either. */
  public static boolean mayTakePart(Class<?> type) {
    return type.getPackageName().equals("java.util") && !type.isHidden();
  }

  public static boolean mayTakePart(MethodInfo method) {
    return mayTakePart(method.declaringClass())
        && !method.is(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_SYNCHRONIZED)
        && Policy.of(method) == Treatment.TRACK
        && !Redefinitions.of(method.declaringClass()).haveBegun();
  }

  /** Tells whether a constructor makes an iterator that a for-each loop lets nobody else see. */
  static boolean staysPrivate(MethodInsnNode constructor, Class<?> host) {
    try {
      Class<?> type = ClassInfo.load(constructor.owner, host);
      PrivateIterators check = new PrivateIterators(type);
      return Iterator.class.isAssignableFrom(type)
          && check.keepsThis(Resolver.method(type, "<init>", constructor.desc))
          && check.keepsThis(check.selected(Iterator.class, "hasNext", "()Z"))
          && check.keepsThis(check.selected(Iterator.class, "next", "()Ljava/lang/Object;"));
    } catch (LinkageError | UntrackableException forTheOrdinaryTwinToMeet) {
      return false;
    }
  }

  private boolean keepsThis(MethodInfo method) {
    if (!seen.add(method) || (method.isConstructor() && method.declaringClass() == Object.class)) {
      return true;
    }
    if (!mayTakePart(method)) {
      return false;
    }
    ReceiverUses uses = ReceiverUses.in(method.readCode().body());
    for (AbstractInsnNode use : uses.onThis) {
      if (!isHarmless(use, method.declaringClass())) {
        return false;
      }
    }
    return !uses.escapes;
  }

  private boolean isHarmless(AbstractInsnNode use, Class<?> host) {
    if (use instanceof FieldInsnNode access) {
      return !Resolver.field(ClassInfo.load(access.owner, host), access.name, access.desc)
          .isVolatile();
    }
    MethodInsnNode call = (MethodInsnNode) use;
    Class<?> named = ClassInfo.load(call.owner, host);
    return keepsThis(
        call.getOpcode() == Opcodes.INVOKESPECIAL
            ? Resolver.method(named, call.name, call.desc)
            : selected(named, call.name, call.desc));
  }

  private MethodInfo selected(Class<?> named, String name, String descriptor) {
    MethodInfo resolved = Resolver.method(named, name, descriptor);
    return resolved.is(Opcodes.ACC_PRIVATE) ? resolved : Resolver.select(type, resolved);
  }
}
