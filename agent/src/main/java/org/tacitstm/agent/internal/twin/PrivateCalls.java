package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.internal.barrier.Iterations;
import org.tacitstm.internal.memory.JdkInternals;

/** Writes the calls that make and use private iterators. See {@link Privacy}. */
final class PrivateCalls {
  private static final String FILTER = "(" + OBJECT + ")" + OBJECT;

  private final TwinCode code;
  private final ForEachLoops loops;

  /** By a loop's variable: one that holds the same iterator if that is private. */
  private final Map<Integer, Integer> shadows = new HashMap<>();

  /** The instructions that make or return a private result, or pass on a callee's. */
  private final Set<AbstractInsnNode> ofResult = new HashSet<>();

  PrivateCalls(TwinCode code, MethodNode body) {
    this.code = code;
    // Beneath a library, what a call runs depends on more than its receiver's class.
    loops =
        new ForEachLoops(
            code.flavor == Flavor.KEEPING || code.isEmbedded() ? new MethodNode() : body);
    if (code.privacy == Privacy.RESULT) {
      for (AbstractInsnNode instruction : body.instructions) {
        if (instruction.getOpcode() == Opcodes.ARETURN
            && instruction.getPrevious() instanceof MethodInsnNode call) {
          noteResult(call);
        }
      }
    }
  }

  void declare() {
    for (Integer variable : loops.starts.values()) {
      if (!shadows.containsKey(variable)) {
        JdkInternals.initialize(Iterations.class); // The twin may have no stack for that.
        shadows.put(variable, code.newNullVariable());
      }
    }
  }

  boolean allocatesPrivately(AbstractInsnNode allocation) {
    return ofResult.contains(allocation);
  }

  void beforeReturn(AbstractInsnNode instruction) {
    if (code.privacy == Privacy.RESULT && !ofResult.contains(instruction)) {
      code.call(Iterations.class, "exposed", FILTER);
    }
  }

  boolean concerns(MethodInsnNode call) {
    return ofResult.contains(call)
        || (code.privacy == Privacy.RECEIVER && code.onNewReceiver.contains(call))
        || loops.starts.containsKey(call)
        || loops.steps.containsKey(call);
  }

  /** Translates a call that this {@link #concerns}, given what writes it in the ordinary way. */
  void translate(MethodInsnNode call, Runnable ordinary) {
    Integer started = shadows.get(loops.starts.get(call));
    Integer stepped = shadows.get(loops.steps.get(call));
    if (started != null) {
      start(call, started, ordinary);
    } else if (stepped != null) {
      step(call, stepped, ordinary);
    } else {
      boolean passesResult = ofResult.contains(call) && !call.name.equals("<init>");
      site(call, passesResult ? Privacy.RESULT : Privacy.RECEIVER);
    }
  }

  private void start(MethodInsnNode call, int shadow, Runnable ordinary) {
    Label otherwise = new Label();
    // On both paths, or the last loop's iterator would seem alive, and the JIT could not remove it.
    code.aconst(null);
    code.visitVarInsn(Opcodes.ASTORE, shadow);
    code.call(Iterations.class, "mayBePrivate", "()Z");
    code.ifeq(otherwise);
    site(call, Privacy.RESULT);
    code.dup();
    code.call(Iterations.class, "ifPrivate", FILTER);
    code.visitVarInsn(Opcodes.ASTORE, shadow);
    code.call(Iterations.class, "unwrapped", FILTER);
    finishWith(otherwise, ordinary);
  }

  private void step(MethodInsnNode call, int shadow, Runnable ordinary) {
    Label otherwise = new Label();
    code.dup();
    code.visitVarInsn(Opcodes.ALOAD, shadow);
    code.ifacmpne(otherwise);
    site(call, Privacy.RECEIVER);
    finishWith(otherwise, ordinary);
  }

  private void finishWith(Label otherwise, Runnable ordinary) {
    Label done = new Label();
    code.goTo(done);
    code.mark(otherwise);
    ordinary.run();
    code.mark(done);
  }

  private void site(MethodInsnNode call, Privacy privacy) {
    code.loadAttempt();
    code.site(
        new Site.PrivateCall(
            new Site.Call(code.caller(), call.getOpcode(), call.owner, call.name, call.desc),
            privacy),
        Erasure.twinDescriptor(call.desc, call.getOpcode() == Opcodes.INVOKESTATIC));
  }

  private void noteResult(MethodInsnNode call) {
    if (call.name.equals("<init>")) {
      AbstractInsnNode allocation = allocationOf(call);
      if (allocation == null || !PrivateIterators.staysPrivate(call, code.host())) {
        return;
      }
      ofResult.add(allocation);
    } else if (!call.desc.endsWith("Iterator;")) {
      return;
    }
    ofResult.add(call);
    ofResult.add(call.getNext());
  }

  /** Relies on javac's nesting of allocations, which the JDK's code has. */
  private static @Nullable AbstractInsnNode allocationOf(MethodInsnNode constructor) {
    int open = 0;
    for (AbstractInsnNode at = constructor; at != null; at = at.getPrevious()) {
      if (at instanceof MethodInsnNode call && call.name.equals("<init>")) {
        open++;
      } else if (at.getOpcode() == Opcodes.NEW && --open == 0) {
        return at;
      }
    }
    return null;
  }
}
