package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.transaction.Exceptions;

/**
 * Keeps aborts from the original's exception handlers. Each is entered through a guard at the end
 * of the method, where no range that covers the handler itself can catch the rethrown abort.
 *
 * <p>Handlers that only release a monitor are left alone, and cover the guards inside their range,
 * so that monitors stay balanced on every path, as the JIT requires.
 */
final class HandlerGuards {
  private record Guard(Label start, Label end) {}

  private final MethodNode body;
  private final TwinCode code;
  private final Map<LabelNode, Guard> guards = new LinkedHashMap<>();

  HandlerGuards(MethodNode body, TwinCode code) {
    this.body = body;
    this.code = code;
  }

  /** Declares the original's handlers. That follows the code, whose own handlers come first. */
  void declare() {
    for (TryCatchBlockNode block : body.tryCatchBlocks) {
      Label handler = block.handler.getLabel();
      if (!releasesMonitor(block)) {
        handler =
            guards
                .computeIfAbsent(block.handler, key -> new Guard(new Label(), new Label()))
                .start();
      }
      code.visitTryCatchBlock(block.start.getLabel(), block.end.getLabel(), handler, block.type);
    }
    for (Map.Entry<LabelNode, Guard> entry : guards.entrySet()) {
      for (TryCatchBlockNode block : body.tryCatchBlocks) {
        if (releasesMonitor(block) && covers(block, entry.getKey())) {
          Guard guard = entry.getValue();
          code.visitTryCatchBlock(guard.start(), guard.end(), block.handler.getLabel(), null);
          break;
        }
      }
    }
  }

  void writeGuards() {
    for (Map.Entry<LabelNode, Guard> entry : guards.entrySet()) {
      code.mark(entry.getValue().start());
      code.callWithAttempt(Guards.class, "caught", OBJECT, OBJECT);
      code.callWithAttempt(Exceptions.class, "caught", OBJECT, OBJECT);
      code.mark(entry.getValue().end());
      code.goTo(entry.getKey().getLabel());
    }
  }

  private boolean covers(TryCatchBlockNode block, LabelNode position) {
    InsnList instructions = body.instructions;
    int index = instructions.indexOf(position);
    return instructions.indexOf(block.start) <= index && index < instructions.indexOf(block.end);
  }

  private static boolean releasesMonitor(TryCatchBlockNode block) {
    AbstractInsnNode next = afterRelease(block);
    // An empty catch at the end of a synchronized block starts in the same way, but goes on.
    return next != null
        && (block.type == null
            || (block.type.equals("java/lang/Throwable") && next.getOpcode() == Opcodes.ATHROW));
  }

  /** Returns what a handler does after releasing a monitor, or null if it starts otherwise. */
  private static @Nullable AbstractInsnNode afterRelease(TryCatchBlockNode block) {
    AbstractInsnNode first = skipVariables(block.handler);
    return first != null && first.getOpcode() == Opcodes.MONITOREXIT
        ? skipVariables(first.getNext())
        : null;
  }

  private static @Nullable AbstractInsnNode skipVariables(@Nullable AbstractInsnNode from) {
    AbstractInsnNode instruction = from;
    while (instruction != null
        && (instruction.getOpcode() < 0 || instruction instanceof VarInsnNode)) {
      instruction = instruction.getNext();
    }
    return instruction;
  }
}
