package org.tacitstm.agent.internal.diagnostics.races;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Reach;
import org.tacitstm.agent.internal.library.UserFrames;

/**
 * Finds the likely lines of a racing write. Ordinary code is not instrumented, so the evidence is
 * where the other threads are just after it, and which code they can reach from there.
 */
final class Writers {
  private static final int MOST_LINES = 4;
  private static final String AGENT = "org.tacitstm.agent.internal.";

  private final Access access;
  private final List<MethodInfo> running = new ArrayList<>();
  private final Set<String> positions = new LinkedHashSet<>();

  Writers(Access access, Map<Thread, StackTraceElement[]> stacks) {
    this.access = access;
    for (Map.Entry<Thread, StackTraceElement[]> stack : stacks.entrySet()) {
      if (stack.getKey() != Thread.currentThread()) {
        note(stack.getValue());
      }
    }
  }

  /** Returns a sentence about the writers of a location, or nothing if none is found. */
  String describe(Suspect suspect) {
    FieldInfo field = suspect.field;
    if (field != null && suspect.isApplicationsField) {
      Set<String> lines = assignments(field, running);
      if (lines.isEmpty()) {
        List<MethodInfo> nearby = new ArrayList<>(field.owner().methods());
        nearby.addAll(ClassInfo.of(access.host()).methods());
        lines = assignments(field, nearby);
      }
      if (!lines.isEmpty()) {
        return " The write is probably at " + list(lines, " or ") + ".";
      }
    }
    return positions.isEmpty() ? "" : " Other threads were at " + list(positions, " and ") + ".";
  }

  private void note(StackTraceElement[] stack) {
    boolean isInnermost = true;
    for (StackTraceElement frame : stack) {
      Class<?> type = usersClass(frame);
      if (type == null) {
        continue;
      }
      if (isInnermost) {
        isInnermost = false;
        positions.add(
            line(type, frame.getMethodName(), frame.getFileName(), frame.getLineNumber()));
      }
      for (MethodInfo method : ClassInfo.of(type).methods()) {
        if (method.name().equals(frame.getMethodName())) {
          running.add(method);
        }
      }
    }
  }

  private @Nullable Class<?> usersClass(StackTraceElement frame) {
    try {
      Class<?> type = Class.forName(frame.getClassName(), false, access.host().getClassLoader());
      return UserFrames.isUsers(type) && !type.getName().startsWith(AGENT) ? type : null;
    } catch (ClassNotFoundException | LinkageError elsewhere) {
      return null;
    }
  }

  private Set<String> assignments(FieldInfo field, Collection<MethodInfo> starts) {
    Set<String> lines = new LinkedHashSet<>();
    Reach.from(starts, Writers::mayRace)
        .forEach(
            (method, code) -> {
              int line = 0;
              for (AbstractInsnNode step : code.body().instructions) {
                if (step instanceof LineNumberNode number) {
                  line = number.line;
                } else if (assigns(step, method, field)) {
                  lines.add(line(method.declaringClass(), method.name(), code.sourceFile(), line));
                }
              }
            });
    if (lines.size() > 1) {
      lines.remove(access.source());
    }
    return lines;
  }

  private static boolean mayRace(MethodInfo method) {
    return !method.isAtomic()
        && !method.name().startsWith("<")
        && UserFrames.isUsers(method.declaringClass());
  }

  private static boolean assigns(AbstractInsnNode step, MethodInfo method, FieldInfo field) {
    return step instanceof FieldInsnNode store
        && (store.getOpcode() == Opcodes.PUTFIELD || store.getOpcode() == Opcodes.PUTSTATIC)
        && store.name.equals(field.name())
        && Reach.field(store, method) == field;
  }

  private static String line(Class<?> type, String method, @Nullable String file, int line) {
    return new StackTraceElement(type.getName(), method, file, line > 0 ? line : -1).toString();
  }

  private static String list(Set<String> lines, String separator) {
    return String.join(separator, lines.stream().limit(MOST_LINES).toList());
  }
}
