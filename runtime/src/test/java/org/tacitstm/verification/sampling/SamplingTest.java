package org.tacitstm.verification.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

/** {@code -Dexplore.samples} sets the number of seeds, and {@code -Dexplore.only} the subjects. */
class SamplingTest {
  private static final int SAMPLES =
      Integer.getInteger("explore.samples", System.getProperty("explore") == null ? 200 : 20_000);

  static List<Subject> subjects() {
    return Subject.matching(System.getProperty("explore.only", ""));
  }

  @ParameterizedTest
  @MethodSource("subjects")
  void randomProgramsAreCorrect(Subject subject) {
    LongStream.range(0, SAMPLES).forEach(subject::check);
  }

  /** It needs four transactions, and a window with room for a commit to precede an earlier one. */
  @Test
  void catchesAnAvstmThatForgetsItsHighestPoint() {
    Fault forgets =
        Fault.editing(
            "algorithm.nonblocking.avstm.Commit.highestPoint",
            "highestBefore is 0 after a commit",
            instruction -> instruction instanceof MethodInsnNode call && call.name.equals("max"),
            (code, max) -> {
              // (highestBefore, outcome) -> outcome < 0 ? highestBefore : outcome
              LabelNode failed = new LabelNode();
              code.insertBefore(max, new InsnNode(Opcodes.DUP2));
              code.insertBefore(max, new InsnNode(Opcodes.L2I));
              code.insertBefore(max, new JumpInsnNode(Opcodes.IFLT, failed));
              code.insertBefore(max, new InsnNode(Opcodes.LRETURN));
              code.insertBefore(max, failed);
            });
    Subject faulty = Subject.shipped("avstm", forgets);
    long seed =
        LongStream.range(0, 60_000).filter(s -> !faulty.passes(s)).findFirst().orElseThrow();
    String message = assertThrows(Violation.class, () -> faulty.check(seed)).getMessage();
    assertTrue(message.contains("seed " + seed + ": OPACITY is violated"), message);
    assertEquals(message, assertThrows(Violation.class, () -> faulty.check(seed)).getMessage());
  }
}
