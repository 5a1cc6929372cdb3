package org.tacitstm.verification.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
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
  private static final int QUICK_SAMPLES = 400;
  private static final int SAMPLES =
      Integer.getInteger(
          "explore.samples", System.getProperty("explore") == null ? QUICK_SAMPLES : 20_000);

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
  void theQuickSamplesCatchAnAvstmThatForgetsItsHighestPoint() {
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
    List<Subject> forms = Subject.matching("avstm", forgets);
    int sample =
        IntStream.range(0, QUICK_SAMPLES * forms.size())
            .filter(n -> !forms.get(n % forms.size()).passes(n / forms.size()))
            .findFirst()
            .orElseThrow();
    Subject faulty = forms.get(sample % forms.size());
    long seed = sample / forms.size();

    String message = assertThrows(Violation.class, () -> faulty.check(seed)).getMessage();
    assertTrue(message.matches("(?s).*seed " + seed + ": [A-Z_]+ is violated.*"), message);
    assertEquals(message, assertThrows(Violation.class, () -> faulty.check(seed)).getMessage());
  }
}
