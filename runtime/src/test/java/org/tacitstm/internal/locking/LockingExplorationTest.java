package org.tacitstm.internal.locking;

import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.verification.driver.SmallAuto;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Script;
import org.tacitstm.verification.explorer.Step;
import org.tacitstm.verification.sandbox.Fault;

/** The locking phase of {@code auto}, and the switches into it and out of it. */
class LockingExplorationTest {
  private static final boolean DEEP = System.getProperty("explore") != null;

  /** How many preemptions to add to each program's own bound. */
  private static final int DEEPER = Integer.getInteger("explore.deeper", DEEP ? 1 : 0);

  private static final SmallAuto LOCKING = SmallAuto.locking();
  private static final SmallAuto CROWDED = LOCKING.crowded(2);
  private static final SmallAuto ONE_GROUP = LOCKING.crowded(1);

  /** A thread's second transaction finds its bits in the directory, and takes no latch. */
  static List<Arguments> programs() {
    return List.of(
        arguments(LOCKING, true, 2, "rx wx | rx wx"),
        arguments(LOCKING, true, 2, "wx wy | wy wx"),
        arguments(LOCKING, true, 2, "wx ux ry | wy rx"),
        arguments(LOCKING, true, 2, "rx ; rx ry | wx wy"),
        arguments(LOCKING, true, 2, "rz ; rz wz | wz"),
        arguments(LOCKING, true, 2, "wx ; plain wy | rx? ry"),
        arguments(LOCKING, true, 2, "wx ; plain ry ry | rx? wy"),
        arguments(LOCKING, true, 2, "wx wy | alone rx ry"),
        arguments(LOCKING, false, 2, "wx effect ry throw | wy rx"),
        arguments(LOCKING, false, 1, "rx effect wy | effect wx"),
        arguments(LOCKING.impatient(), false, 2, "wx | rx wx"),
        arguments(LOCKING.impatient(), false, 2, "wx throw | alone rx"),
        arguments(SmallAuto.mixed().impatient(), false, 1, "wx effect | rx"),
        arguments(SmallAuto.mixed(), false, 1, "rx ry | wx wy"),
        arguments(SmallAuto.mixed(), false, 1, "rx wy | ry wx"),
        arguments(SmallAuto.mixed(), false, 1, "wx ; plain ry ry | rx? wy"),
        arguments(CROWDED, false, 2, "wy wz throw | rz ry"),
        arguments(CROWDED, false, 2, "ry wz | rz wy"),
        arguments(ONE_GROUP, false, 1, "rx wx | rx wx"),
        arguments(ONE_GROUP, false, 1, "rx wy | ry wx"),
        arguments(LOCKING, false, 1, "wx | rx | wx"));
  }

  @ParameterizedTest(name = "{index}: {3}, store buffers: {1}")
  @MethodSource("programs")
  void everyScheduleIsCorrect(SmallAuto auto, boolean buffered, int bound, String program) {
    Explorer explorer = buffered ? explorer(auto).totalStoreOrder() : explorer(auto);
    Result result = explorer.preemptions(bound + DEEPER).explore(program);
    if (DEEP) {
      System.out.printf("Locking, %s, %d preemptions: %s%n", program, bound + DEEPER, result);
    }
  }

  @Test
  void aHolderOfTheGateYieldsOnlyIfItIsAsked() {
    String program = "wx ry ux | rz";
    assertFalse(hasLostAfterWriting(explorer(SmallAuto.mixed()).preemptions(1).explore(program)));
    assertTrue(
        hasLostAfterWriting(
            explorer(SmallAuto.mixed().impatient()).preemptions(1).explore(program)));
  }

  private static boolean hasLostAfterWriting(Result result) {
    return result.sometimes("1:wx=11 1:abort");
  }

  static List<Arguments> faults() {
    String seat = "locking.Seat.";
    String phase = "locking.Phase.";
    return List.of(
        arguments(
            Fault.replaceCall(seat + "grantOrFindObstacle", "slotMask", ~Keys.FLAGS),
            CROWDED,
            "wy throw | rz ry"),
        arguments(Fault.skipCall(seat + "rivalsIn", "count"), ONE_GROUP, "wx throw | rx"),
        arguments(
            Fault.skipCall("locking.LockSet.grow", "setRelease"), CROWDED, "wx wy throw | ry"),
        arguments(Fault.skipCall("locking.Standing.mayWaitFor", "wound"), LOCKING, "wx wy | wy wx"),
        arguments(Fault.skipCall(phase + "clearFor", "wound"), LOCKING, "wx effect | rx"),
        arguments(
            Fault.replaceCall(phase + "clearFor", "areVacantExcept", 1),
            LOCKING,
            "wx throw | effect rx"),
        arguments(
            Fault.replaceCall(phase + "helpToEnd", "areVacantExcept", 1),
            LOCKING,
            "wx throw | alone rx"),
        arguments(
            Fault.replaceCall(phase + "tryEnter", "isOpen", 1).only(1),
            LOCKING,
            "rx | alone wx throw"),
        arguments(
            Fault.replaceCall("locking.Seats.tryOccupy", "tryOccupy", 1),
            LOCKING,
            "rx wx | wy | rx wx"),
        arguments(reopeningCloses(), LOCKING.impatient(), "wx | rx"),
        arguments(neverFirm(), SmallAuto.mixed().impatient(), "wx effect ry uy | rx"),
        arguments(
            Fault.replaceCall(
                "transaction.AttemptControl.continueCertain", "tryBecomePrivileged", 1),
            LOCKING,
            "wx effect wy | wy effect wx"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesPlantedFault(Fault fault, SmallAuto auto, String program) {
    explorer(auto).preemptions(2).planting(fault).catches(program);
  }

  @ParameterizedTest
  @CsvSource({"lock, rx ; rx | wx throw", "lockParts, rz ; rz | wz throw"})
  void catchesAClaimWithoutItsFence(String method, String program) {
    Fault unfenced = Fault.skipCall("locking.Seat." + method, "fullFence");
    explorer(LOCKING).totalStoreOrder().preemptions(2).planting(unfenced).catches(program);
  }

  /** What a transaction updates is a variable, a padded object or an array of its seat's own. */
  @Test
  void transactionsOnUnrelatedDataUpdateNoObjectThatTheOtherUses() {
    assertEquals(Set.of(), contended("rz wx ; rz rx wx | rz wy ; rz ry wy"));
    assertTrue(contended("rz wx ; rz rx wx | rz wy ; rx ry wy").contains("x"));
  }

  /** Runs each thread's second transaction, after the first two have overlapped. */
  private static Set<String> contended(String program) {
    Script script = Explorer.driving(LOCKING.driver()).start(program);
    script.runUntil(1, step -> step.stores("x")).runUntil(2, step -> step.stores("y"));
    script.runUntil(1, step -> step.type() == Step.Type.BEGIN);
    script.runUntil(2, step -> step.type() == Step.Type.BEGIN);
    int before = script.steps().size();
    List<Step> all = script.finish(1).finish(2).steps();
    List<Step> steps = all.subList(before, all.size());
    assertTrue(steps.stream().anyMatch(step -> step.isIn("settle")), "No lock was taken");
    return steps.stream()
        .filter(update -> update.type().isUpdate())
        .filter(
            update ->
                steps.stream()
                    .anyMatch(
                        other ->
                            other.thread() != update.thread()
                                && objectOf(other).equals(objectOf(update))))
        .map(LockingExplorationTest::objectOf)
        .collect(toSet());
  }

  private static String objectOf(Step step) {
    return step.location().replaceFirst("\\+.*", "");
  }

  private static Fault reopeningCloses() {
    return Fault.editing(
        "locking.Phase.helpToEnd",
        "CLOSED for OPEN",
        constant ->
            constant.getOpcode() == Opcodes.LCONST_1
                && constant.getNext() instanceof MethodInsnNode,
        (code, constant) -> code.set(constant, new InsnNode(Opcodes.LCONST_0)));
  }

  private static Fault neverFirm() {
    return Fault.editing(
        "transaction.AttemptControl.continueCertain",
        "no call of standFirm",
        instruction -> instruction instanceof MethodInsnNode call && call.name.equals("standFirm"),
        (code, call) -> {
          // gate, version -> version
          code.insertBefore(call, new InsnNode(Opcodes.DUP2_X1));
          code.insertBefore(call, new InsnNode(Opcodes.POP2));
          code.set(call, new InsnNode(Opcodes.POP));
        });
  }

  private static Explorer explorer(SmallAuto auto) {
    return Explorer.driving(auto.driver());
  }
}
