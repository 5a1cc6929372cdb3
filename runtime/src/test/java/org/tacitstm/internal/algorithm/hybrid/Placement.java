package org.tacitstm.internal.algorithm.hybrid;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnNode;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.sandbox.Fault;

/**
 * Where an exploration puts its variables and their locks. With one attempt for each hardware path,
 * {@code lost=n} picks path {@code n}, counted from 0.
 */
enum Placement {
  /** Each variable and each lock on a line of its own. */
  APART("locks=64,htm.lines=256"),
  /** All variables under one lock. */
  ONE_LOCK("locks=1,htm.lines=256"),
  /** All data and metadata on one line. */
  ONE_LINE("locks=4,htm.lines=1");

  /** One instance, so that explorations share a sandbox and its compiled code. */
  private static final Fault SPREAD_LOCKS = spreadLocks();

  private final String arguments;

  Placement(String arguments) {
    this.arguments = arguments;
  }

  Explorer explorer(String variant, Fault... faults) {
    List<Fault> edits = new ArrayList<>(List.of(faults));
    if (this == APART) {
      edits.add(SPREAD_LOCKS);
    }
    return Explorer.of(variant + ",htm.attempts=1," + arguments)
        .planting(edits.toArray(Fault[]::new));
  }

  /**
   * The explorer's variables hash to adjacent slots, whose shared line would hide missed checks.
   */
  private static Fault spreadLocks() {
    return Fault.editing(
        "algorithm.hybrid.hytm.LockTable.slotOf",
        "slots 16 apart",
        instruction -> instruction.getOpcode() == Opcodes.IRETURN,
        (code, exit) -> {
          code.insertBefore(exit, new InsnNode(Opcodes.ICONST_4));
          code.insertBefore(exit, new InsnNode(Opcodes.ISHL));
        });
  }
}
