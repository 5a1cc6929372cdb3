package org.tacitstm.agent.internal.link;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.agent.internal.classfile.CertainSteps;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Reach;
import org.tacitstm.agent.internal.library.UserFrames;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.StackTraces;

/**
 * Finds the classes to initialize before the thread's transaction becomes irrevocable: those that
 * the application's code is certain to use later in it, and whose initializers use a field that it
 * uses too. Others keep their place, since they may depend on the transaction's effects.
 */
final class ClassesAhead implements Consumer<StackFrame>, Predicate<MethodInfo> {
  private static final int MOST_METHODS = 64;

  private final List<MethodInfo> running = new ArrayList<>();
  private final Set<MethodInfo> followed = new HashSet<>();
  private final Set<Class<?>> certain = new LinkedHashSet<>();
  private boolean isInTransaction;
  private boolean isPastTransaction;
  private boolean returnsToCaller = true;

  /** Must be called with the transaction set aside, since it loads classes. */
  static List<Class<?>> find() {
    ClassesAhead ahead = new ClassesAhead();
    UserFrames.WALKER.forEach(ahead);
    List<Class<?>> found = new ArrayList<>();
    if (!ahead.certain.isEmpty()) {
      Map<FieldInfo, Boolean> own = ahead.fieldsUsedBy(ahead.running);
      for (Class<?> type : ahead.certain) {
        if (meet(own, ahead.fieldsUsedBy(initializersOf(type)))) {
          found.add(type);
        }
      }
    }
    return found;
  }

  /** Takes the frames from the innermost on. The first that is no twin's ends the transaction. */
  @Override
  public void accept(StackFrame frame) {
    if (isPastTransaction || UserFrames.isAdded(frame)) {
      return;
    }
    Class<?> type = UserFrames.original(frame.getDeclaringClass());
    boolean isTwin = type != frame.getDeclaringClass();
    if (isTwin && UserFrames.isUsers(type)) {
      lookFrom(frame, type);
    } else if (!isTwin && !isInTransaction) {
      // A method that is declared irrevocable, and has yet to start.
      MethodInfo method = ClassInfo.of(type).method(frame.getMethodName(), frame.getDescriptor());
      if (method != null && method.isAtomic()) {
        running.add(method);
        boolean unused = follow(method);
      }
    }
    isInTransaction |= isTwin && frame.getLineNumber() > 0;
    isPastTransaction = !isTwin;
  }

  /** Tells whether a method is worth reading. */
  @Override
  public boolean test(MethodInfo method) {
    return UserFrames.isUsers(method.declaringClass());
  }

  /** A twin keeps its original's lines, and a line's code may lie in several places. */
  private void lookFrom(StackFrame frame, Class<?> type) {
    String name = frame.getMethodName();
    List<AbstractInsnNode> steps = null;
    MethodInfo found = null;
    boolean mayReturn = true;
    for (MethodInfo method : ClassInfo.of(type).methods()) {
      boolean isNamed =
          method.isConstructor()
              ? name.equals(StackTraces.CONSTRUCTOR_TWIN)
              : name.equals(method.name());
      MethodInfo.Code code = isNamed ? Reach.codeIf(this, method) : null;
      InsnList body = code == null ? new InsnList() : code.body().instructions;
      for (int at = 0; at < body.size(); at++) {
        if (body.get(at) instanceof LineNumberNode line && line.line == frame.getLineNumber()) {
          CertainSteps from = CertainSteps.from(body, at);
          mayReturn &= from.mayReturn();
          if (steps == null) {
            steps = new ArrayList<>(from.instructions());
            found = method;
          } else {
            steps.retainAll(new HashSet<>(from.instructions()));
          }
        }
      }
    }
    if (found != null && steps != null) {
      running.add(found);
      returnsToCaller = returnsToCaller && note(steps, found) && mayReturn;
    }
  }

  /** Notes the classes that a call is certain to use. Returns whether it may return. */
  private boolean follow(MethodInfo method) {
    MethodInfo.Code code =
        followed.size() < MOST_METHODS && followed.add(method) ? Reach.codeIf(this, method) : null;
    if (code == null) {
      return true;
    }
    CertainSteps steps = CertainSteps.from(code.body().instructions, 0);
    return note(steps.instructions(), method) && steps.mayReturn();
  }

  private boolean note(List<AbstractInsnNode> steps, MethodInfo method) {
    for (AbstractInsnNode step : steps) {
      Class<?> used = initializedBy(step, method);
      if (used != null) {
        certain.add(used);
      }
      MethodInfo callee = step instanceof MethodInsnNode call ? Reach.callee(call, method) : null;
      if (callee != null && isExact(step, callee) && !follow(callee)) {
        return false;
      }
    }
    return true;
  }

  /** Returns each field with whether it is assigned. */
  private Map<FieldInfo, Boolean> fieldsUsedBy(Collection<MethodInfo> methods) {
    Map<FieldInfo, Boolean> fields = new HashMap<>();
    Reach.from(methods, this)
        .forEach(
            (method, code) -> {
              for (AbstractInsnNode step : code.body().instructions) {
                FieldInfo field =
                    step instanceof FieldInsnNode access ? Reach.field(access, method) : null;
                int opcode = step.getOpcode();
                if (field != null
                    && JdkInternals.isInitialized(field.owner().type())
                    && !field.isUntracked()
                    && !(opcode == Opcodes.PUTFIELD && method.isConstructor())) {
                  boolean assigns = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
                  fields.merge(field, assigns, Boolean::logicalOr);
                }
              }
            });
    return fields;
  }

  private static boolean meet(Map<FieldInfo, Boolean> own, Map<FieldInfo, Boolean> theirs) {
    for (Map.Entry<FieldInfo, Boolean> use : theirs.entrySet()) {
      Boolean assigns = own.get(use.getKey());
      if (assigns != null && (assigns || use.getValue() || mayHoldTrackedData(use.getKey()))) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayHoldTrackedData(FieldInfo field) {
    String type = field.descriptor();
    if (type.startsWith("Ljava/")) {
      return type.equals("Ljava/lang/StringBuilder;")
          || (type.lastIndexOf('/') == "Ljava/util".length()
              && type.startsWith("Ljava/util/")
              && !type.equals("Ljava/util/Properties;"));
    }
    return type.length() > 1 && !type.endsWith("Logger;");
  }

  private static List<MethodInfo> initializersOf(Class<?> type) {
    List<MethodInfo> initializers = new ArrayList<>();
    for (Class<?> each = type;
        each != null && !JdkInternals.isInitialized(each);
        each = each.getSuperclass()) {
      MethodInfo initializer = ClassInfo.of(each).method("<clinit>", "()V");
      if (initializer != null) {
        initializers.add(initializer);
      }
    }
    return initializers;
  }

  /** Returns the class that an instruction needs initialized, unless it already is. */
  private static @Nullable Class<?> initializedBy(AbstractInsnNode step, MethodInfo method) {
    Class<?> type = null;
    if (step.getOpcode() == Opcodes.GETSTATIC || step.getOpcode() == Opcodes.PUTSTATIC) {
      FieldInfo field = Reach.field((FieldInsnNode) step, method);
      type = field == null ? null : field.owner().type();
    } else if (step instanceof MethodInsnNode call
        && (call.getOpcode() == Opcodes.INVOKESTATIC || call.name.equals("<init>"))) {
      MethodInfo callee = Reach.callee(call, method);
      type = callee == null ? null : callee.declaringClass();
    }
    return type == null || JdkInternals.isInitialized(type) ? null : type;
  }

  private static boolean isExact(AbstractInsnNode call, MethodInfo callee) {
    return call.getOpcode() == Opcodes.INVOKESTATIC
        || call.getOpcode() == Opcodes.INVOKESPECIAL
        || callee.is(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
        || Modifier.isFinal(callee.declaringClass().getModifiers());
  }
}
