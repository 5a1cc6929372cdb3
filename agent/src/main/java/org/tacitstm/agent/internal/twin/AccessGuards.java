package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.internal.barrier.DirectBarriers;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.barrier.LockingBarriers;
import org.tacitstm.internal.log.ArrayPage;
import org.tacitstm.internal.memory.Kind;

/**
 * Writes what precedes a plain access in a direct or a locking twin: a test of whether the object
 * is the attempt's own, and a barrier if it is not. The test's branch is in the twin, so the JIT
 * sees which way it goes at each access, and leaves out a barrier that is never reached.
 */
final class AccessGuards {
  private static final String PAGE = Type.getDescriptor(ArrayPage.class);

  /** Each takes a variable, and so stack and the JIT's time. */
  private static final int MOST_TARGETS = 32;

  private final TwinCode code;
  private final LoopGuards loops;
  private final boolean locks;

  /** By the class that a load names: the variable with the last object that was opened for one. */
  private final Map<String, Integer> lastOpened = new HashMap<>();

  /** By element store in a loop: the variable with its last page. */
  private final Map<AbstractInsnNode, Integer> lastPages = new HashMap<>();

  /**
   * By store in a loop: the variable with the last object for which it needs no further barrier. A
   * twin's own stores all belong to one scope, so what was local or saved stays so.
   */
  private final Map<AbstractInsnNode, Integer> lastTargets = new HashMap<>();

  AccessGuards(TwinCode code, LoopGuards loops) {
    this.code = code;
    this.loops = loops;
    locks = code.flavor == Flavor.LOCKING;
  }

  void declare(InsnList body) {
    int loopsStart = Integer.MAX_VALUE;
    for (AbstractInsnNode at = body.getLast(); at != null; at = at.getPrevious()) {
      if (at instanceof JumpInsnNode jump) {
        loopsStart = Math.min(loopsStart, body.indexOf(jump.label));
      } else if (CountedLoop.isElementStore(at.getOpcode()) && body.indexOf(at) > loopsStart) {
        lastPages.put(at, code.newNullVariable());
        lastTargets.put(at, code.newNullVariable());
      } else if (CountedLoop.isFieldStore(at.getOpcode())
          && body.indexOf(at) > loopsStart
          && lastTargets.size() < MOST_TARGETS) {
        lastTargets.put(at, code.newNullVariable());
      } else if (locks
          && at.getOpcode() == Opcodes.GETFIELD
          && at instanceof FieldInsnNode load
          && !lastOpened.containsKey(load.owner)) {
        lastOpened.put(load.owner, code.newNullVariable());
      }
    }
  }

  /** Precedes the load of a field, whose object or class is on the stack. */
  void beforeLoad(FieldInfo field, FieldInsnNode load) {
    if (!locks) {
      return;
    }
    code.dup();
    if (field.isStatic()) {
      code.iconst(field.offset());
      code.callWithAttempt(LockingBarriers.class, "beforeStaticLoad", OBJECT + "I", "V");
      return;
    }
    Label opened = new Label();
    Label done = new Label();
    int last = lastOpened.getOrDefault(load.owner, -1);
    jumpIfSame(last, done);
    code.dup();
    jumpIf("looksNew", opened);
    code.dup();
    code.iconst(startsUpdate(load, Opcodes.DUP) ? 1 : 0);
    code.callWithAttempt(LockingBarriers.class, "beforeLoad", OBJECT + "Z", "V");
    code.mark(opened);
    code.dup();
    code.visitVarInsn(Opcodes.ASTORE, last);
    code.mark(done);
  }

  /** Precedes a store to a field, whose object or class is on top of the stack. */
  void beforeStore(FieldInfo field, FieldInsnNode store) {
    Label opened = new Label();
    Label done = new Label();
    Integer last = lastTargets.get(store);
    if (last != null) {
      code.dup();
      jumpIfSame(last, done);
    }
    if (!field.isStatic()) {
      code.dup();
      jumpIf("looksLocal", opened);
    }
    code.dup();
    code.iconst(field.offset());
    String type = locks ? null : FieldAccesses.shortcutFor(field);
    if (type != null) {
      code.callWithAttempt(DirectBarriers.class, "before" + type + "Store", OBJECT + "I", "V");
    } else {
      code.iconst(field.kind());
      String barrier = locks && field.isStatic() ? "beforeStaticStore" : "beforeStore";
      code.callWithAttempt(code.flavor.storeBarriers, barrier, OBJECT + "II", "V");
    }
    code.mark(opened);
    if (last != null) {
      code.dup();
      code.visitVarInsn(Opcodes.ASTORE, last);
    }
    code.mark(done);
  }

  /** Precedes the load of an element, whose array and index are on the stack. */
  void beforeElementLoad(AbstractInsnNode load, int kind) {
    if (locks) {
      Label done = skipIfOpen(load);
      pushArray();
      jumpIf("looksNew", done);
      code.dup2();
      code.iconst(kind);
      code.iconst(startsUpdate(load, Opcodes.DUP2) ? 1 : 0);
      code.callWithAttempt(LockingBarriers.class, "beforeElementLoad", OBJECT + "IIZ", "V");
      code.mark(done);
    }
  }

  /**
   * Precedes a store to an element, whose array, index and value are on the stack. Returns a label
   * to put after the store.
   */
  Label beforeElementStore(AbstractInsnNode store, int kind) {
    // The array instructions come in the same order as those for variables, and then the narrow.
    int type = store.getOpcode() > Opcodes.AASTORE ? 0 : store.getOpcode() - Opcodes.IASTORE;
    code.visitVarInsn(Opcodes.ISTORE + type, code.firstScratchSlot());
    if (kind != Kind.BYTE) {
      castArray(kind); // First, since the JIT orders all accesses around the header of an Object.
    }
    Label done = skipIfOpen(store);
    Label stored = new Label();
    Integer page = lastPages.get(store);
    Integer last = lastTargets.get(store);
    if (page == null || last == null) {
      pushArray();
      jumpIf("looksLocal", done);
      logElement(kind);
      code.pop();
    } else {
      pushArray();
      jumpIfSame(last, done);
      if (!locks && isOftenSilent(store)) {
        skipIfSilent(Opcodes.ILOAD + type, kind, stored);
      }
      saveIfCovered(page, kind, done);
      Label local = new Label();
      pushArray();
      jumpIf("looksLocal", local);
      logElement(kind);
      code.visitVarInsn(Opcodes.ASTORE, page);
      code.goTo(done);
      code.mark(local);
      pushArray();
      code.visitVarInsn(Opcodes.ASTORE, last);
    }
    code.mark(done);
    code.visitVarInsn(Opcodes.ILOAD + type, code.firstScratchSlot());
    return stored;
  }

  private void logElement(int kind) {
    code.dup2();
    code.iconst(kind);
    code.callWithAttempt(code.flavor.storeBarriers, "logElement", OBJECT + "II", PAGE);
  }

  private void saveIfCovered(int page, int kind, Label done) {
    Label uncovered = new Label();
    code.visitVarInsn(Opcodes.ALOAD, page);
    code.ifnull(uncovered);
    code.dup2();
    code.iconst(kind);
    code.visitVarInsn(Opcodes.ALOAD, page);
    code.callWithAttempt(code.flavor.storeBarriers, "isCovered", OBJECT + "II" + PAGE, "Z");
    code.ifeq(uncovered);
    code.dup2();
    code.iconst(kind);
    code.visitVarInsn(Opcodes.ALOAD, page);
    code.call(Guards.class, "saveElement", "(" + OBJECT + "II" + PAGE + ")V");
    code.goTo(done);
    code.mark(uncovered);
  }

  /** A loop that stores a constant, or copies, mostly resets a grid that has changed little. */
  static boolean isOftenSilent(AbstractInsnNode store) {
    AbstractInsnNode value = store.getPrevious();
    return value.getOpcode() == Opcodes.ACONST_NULL
        || Failures.isNumber(value)
        || CountedLoop.isElementLoad(value.getOpcode());
  }

  private void skipIfSilent(int loadValue, int kind, Label stored) {
    code.dup2();
    code.visitVarInsn(loadValue, code.firstScratchSlot());
    if (kind == Kind.REFERENCE) {
      code.call(DirectBarriers.class, "holdsAlready", "(" + OBJECT + "I" + OBJECT + ")Z");
    } else {
      code.toBits(kind);
      code.iconst(kind);
      code.call(DirectBarriers.class, "holdsAlready", "(" + OBJECT + "IJI)Z");
    }
    Label changes = new Label();
    code.ifeq(changes);
    code.pop2();
    code.goTo(stored);
    code.mark(changes);
  }

  /** Gives the array beneath an index its type. A byte instruction may also meet booleans. */
  void castArray(int kind) {
    code.swap();
    code.checkcast(Type.getType("[" + (kind == Kind.REFERENCE ? OBJECT : "ZBCSIFJD".charAt(kind))));
    code.swap();
  }

  /** Returns where to go on for an array that its loop has opened. */
  private Label skipIfOpen(AbstractInsnNode access) {
    Label done = new Label();
    Integer opened = loops.arrayOpenedFor(access);
    if (opened != null) {
      pushArray();
      jumpIfSame(opened, done);
    }
    return done;
  }

  private void pushArray() {
    code.dup2();
    code.pop();
  }

  private void jumpIfSame(int variable, Label target) {
    code.visitVarInsn(Opcodes.ALOAD, variable);
    code.ifacmpeq(target);
  }

  private void jumpIf(String test, Label target) {
    code.callWithAttempt(Guards.class, test, OBJECT, "Z");
    code.ifne(target);
  }

  /** Recognizes the likes of {@code x.f += 1}. A wrong guess only locks more than was needed. */
  private static boolean startsUpdate(AbstractInsnNode load, int duplication) {
    return load.getPrevious() != null && load.getPrevious().getOpcode() == duplication;
  }
}
