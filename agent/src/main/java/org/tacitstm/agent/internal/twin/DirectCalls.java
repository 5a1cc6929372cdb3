package org.tacitstm.agent.internal.twin;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Redefinitions;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.internal.memory.Backtrace;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Closes recursions with calls by name. Such a call takes one frame, where a site takes from three
 * to seven until it is compiled, and it needs no linking. A twin is written when it is first
 * called, so the twins that it may recurse into are itself and those on the stack.
 */
final class DirectCalls {
  /** A longer cycle gains little from one short call. */
  private static final int LONGEST_CYCLE = 8;

  /** Each makes the twin longer, and so less likely to be inlined. */
  private static final int MOST_CLASS_TESTS = 2;

  private static final ClassValue<AtomicReference<@Nullable Twin>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Twin> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  private record Twin(MethodInfo method, Flavor flavor, String className) {}

  private final TwinCode code;
  private final Twin self;
  private final NestedScopes scopes;

  /** The twins that this one may name, nearest first. */
  private final List<Twin> running = new ArrayList<>();

  DirectCalls(TwinCode code, ClassWriter writer, String className) {
    this.code = code;
    self = new Twin(code.original, code.flavor, className);
    scopes = new NestedScopes(code, writer, className);
    running.add(self);
    Backtrace stack = new Backtrace(new Throwable());
    for (int frame = 0, seen = 1; frame < stack.size() && seen < LONGEST_CYCLE; frame++) {
      Class<?> type = stack.classAt(frame);
      Twin twin = type.isSynthetic() ? BY_CLASS.get(type).get() : null;
      if (twin != null) {
        seen++;
        if (!isRunning(twin)
            && twin.flavor() == code.flavor
            && code.original.owner().sharesPackageWith(twin.method().declaringClass())) {
          running.add(twin);
        }
      }
    }
  }

  /** Offers the twin, now that its class exists, to those that are written beneath it. */
  void publishFor(Class<?> twinClass) {
    BY_CLASS.get(twinClass).set(self);
  }

  /** Translates a call, given what writes its site, which other receivers may still need. */
  void translate(MethodInsnNode call, Runnable site) {
    translate(call, site, 0, MOST_CLASS_TESTS);
  }

  private void translate(MethodInsnNode call, Runnable site, int first, int testsLeft) {
    for (int i = first; i < running.size() && testsLeft > 0; i++) {
      Twin twin = running.get(i);
      MethodInfo callee = twin.method();
      if (!callee.name().equals(call.name)
          || !callee.descriptor().equals(call.desc)
          || !standsForCalls(callee, call)) {
        continue;
      }
      if (alwaysReaches(call, callee)) {
        code.confirmations.confirm();
        invoke(callee, twin.className());
        return;
      } else if (reachesOnItsClass(call, callee)) {
        int next = i + 1;
        invokeIfOnItsClass(
            callee, twin.className(), () -> translate(call, site, next, testsLeft - 1));
        return;
      }
    }
    site.run();
  }

  // By identity, since a record's equals is slow to link.
  private boolean isRunning(Twin twin) {
    for (Twin known : running) {
      if (known.method() == twin.method()) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether linking a call of the method would come to nothing but its present twin. */
  private static boolean standsForCalls(MethodInfo callee, MethodInsnNode call) {
    return !callee.isConstructor()
        && callee.isStatic() == (call.getOpcode() == Opcodes.INVOKESTATIC)
        && JdkInternals.isInitialized(callee.declaringClass())
        && !Redefinitions.of(callee.declaringClass()).haveBegun()
        && (callee.isAtomic()
            ? callee.readWrappedEntry() == null && !Twins.areEmbedded()
            : Policy.of(callee) == Treatment.TRACK);
  }

  private boolean alwaysReaches(MethodInsnNode call, MethodInfo callee) {
    Class<?> owner = callee.declaringClass();
    if (!call.owner.equals(Type.getInternalName(owner))) {
      return false;
    }
    return call.getOpcode() == Opcodes.INVOKESPECIAL
        ? owner == code.host()
        : callee.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
            || Modifier.isFinal(owner.getModifiers());
  }

  /** Tells whether a virtual call runs the callee on objects of exactly the callee's class. */
  private static boolean reachesOnItsClass(MethodInsnNode call, MethodInfo callee) {
    Class<?> owner = callee.declaringClass();
    if (callee.isStatic()
        || call.getOpcode() == Opcodes.INVOKESPECIAL
        || Modifier.isAbstract(owner.getModifiers())) {
      return false;
    }
    List<Class<?>> supertypes = new ArrayList<>(Resolver.superinterfaces(owner));
    for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
      supertypes.add(type);
    }
    try {
      for (Class<?> named : supertypes) {
        if (Type.getInternalName(named).equals(call.owner)) {
          return Resolver.select(owner, Resolver.method(named, call.name, call.desc)) == callee;
        }
      }
      return false;
    } catch (LinkageError forTheSiteToThrow) {
      return false;
    }
  }

  private void invokeIfOnItsClass(MethodInfo callee, String twin, Runnable site) {
    Type[] arguments = Type.getArgumentTypes(callee.descriptor());
    int[] slots = new int[arguments.length];
    for (int i = arguments.length - 1, free = code.firstScratchSlot(); i >= 0; i--) {
      slots[i] = free;
      free += arguments[i].getSize();
      code.store(slots[i], arguments[i]);
    }
    Label other = new Label();
    Label done = new Label();
    code.dup(); // receiver, receiver
    code.invokevirtual("java/lang/Object", "getClass", "()Ljava/lang/Class;", false);
    code.tconst(Type.getType(callee.declaringClass()));
    code.ifacmpne(other);
    boolean unconfirmed = code.confirmations.arePending();
    code.confirmations.confirm();
    load(arguments, slots);
    invoke(callee, twin);
    code.goTo(done);
    code.mark(other);
    if (unconfirmed) {
      code.confirmations.noteLoad();
    }
    load(arguments, slots);
    site.run();
    code.mark(done);
  }

  private void load(Type[] arguments, int[] slots) {
    for (int i = 0; i < arguments.length; i++) {
      code.load(slots[i], arguments[i]);
    }
  }

  private void invoke(MethodInfo callee, String twin) {
    String descriptor = Erasure.twinDescriptor(callee.descriptor(), callee.isStatic());
    Runnable call =
        () -> {
          code.loadAttempt();
          code.invokestatic(twin, callee.name(), descriptor, false);
        };
    if (callee.isAtomic()) {
      scopes.around(callee, call);
    } else {
      call.run();
    }
  }
}
