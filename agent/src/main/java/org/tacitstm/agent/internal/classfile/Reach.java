package org.tacitstm.agent.internal.classfile;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The code that some methods lead to, as far as their calls name it. It is only an estimate. */
public final class Reach {
  private static final int MOST_METHODS = 256;

  private Reach() {}

  /** Returns the wanted methods that are reached through wanted ones, the nearest first. */
  public static Map<MethodInfo, MethodInfo.Code> from(
      Collection<MethodInfo> starts, Predicate<MethodInfo> wanted) {
    Map<MethodInfo, MethodInfo.Code> reached = new LinkedHashMap<>();
    Deque<MethodInfo> open = new ArrayDeque<>(starts);
    while (!open.isEmpty() && reached.size() < MOST_METHODS) {
      MethodInfo method = open.remove();
      MethodInfo.Code code = reached.containsKey(method) ? null : codeIf(wanted, method);
      if (code == null) {
        continue;
      }
      reached.put(method, code);
      for (AbstractInsnNode instruction : code.body().instructions) {
        MethodInfo callee =
            instruction instanceof MethodInsnNode call ? callee(call, method) : null;
        if (callee != null) {
          open.add(callee);
        }
      }
    }
    return reached;
  }

  /** Returns the method that a call names, unless that is the JDK's or cannot be found. */
  public static @Nullable MethodInfo callee(MethodInsnNode call, MethodInfo caller) {
    if (call.owner.startsWith("java/") || call.owner.startsWith("[")) {
      return null;
    }
    try {
      Class<?> owner = ClassInfo.load(call.owner, caller.declaringClass());
      return owner.getClassLoader() == null ? null : Resolver.method(owner, call.name, call.desc);
    } catch (LinkageError absent) {
      return null;
    }
  }

  /** Like {@link #callee}, for a field. */
  public static @Nullable FieldInfo field(FieldInsnNode access, MethodInfo user) {
    if (access.owner.startsWith("java/")) {
      return null;
    }
    try {
      Class<?> owner = ClassInfo.load(access.owner, user.declaringClass());
      return Resolver.field(owner, access.name, access.desc);
    } catch (LinkageError absent) {
      return null;
    }
  }

  /** Returns a method's code, if it is wanted and has some. */
  public static MethodInfo.@Nullable Code codeIf(Predicate<MethodInfo> wanted, MethodInfo method) {
    try {
      return wanted.test(method) ? method.readCode() : null;
    } catch (UntrackableException hasNone) {
      return null;
    }
  }
}
