package org.tacitstm.verification.mutation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tacitstm.verification.driver.SmallAuto;
import org.tacitstm.verification.driver.Strained;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.sandbox.Edit;

/** Every schedule of one program, for a race whose window is too short for samples to hit often. */
record NarrowSearch(Explorer explorer, String program) {
  private static final int MOST_STEPS_OF_AN_ACCESS = 20;

  static List<NarrowSearch> all(Edit... edits) {
    SmallAuto locking = SmallAuto.locking();
    List<NarrowSearch> all = new ArrayList<>();
    add(all, strained("lp", 2).totalStoreOrder(), "rx wx | rx wx");
    add(all, bare("lp", 2).totalStoreOrder(), "rx wx | rx wx", "rx wy | ry wx");
    add(all, bare("tl2", 2), "wx wy | alone rx ry", "rx wx | rx wx");
    add(all, bare("tl2", 2), "rx ry | wx wy", "ry rx | wy wx", "wz ; rx ry | wx wy");
    add(
        all,
        Explorer.driving(TransactionDriver.factory("tl2,locks=16")).preemptions(1),
        "rx ry | wx wy");
    add(all, bare("norec", 1), "lost=1 alone rx wx | lost=1 alone rx wx");
    add(
        all,
        bare("norec", 4).lowLimits(),
        "alone rx wx | alone rx wx ; alone rx wx",
        "rx | alone wz ; alone wz ; alone wx throw");
    add(all, bare("dstm", 1), "wx wy | alone rx ry");
    add(all, bare("dstm,locks=1", 1), "wz rx ry | wx wy");
    add(all, strained("dstm", 2), "wx | rx wx | rx rx", "wx | rx wx");
    add(all, strained("dstm", 3).totalStoreOrder(), "wx | rx wx");
    add(all, strained("avstm", 1), "rx ry | wx wy", "ry rx | wx wy");
    add(all, bare("tl2-avstm", 1), "wx wy | alone rx ry", "lost=40 wx wy | alone rx ry");
    add(all, bare("hytm", 1), "lost=40 wx wy | alone rx ry", "lost=40 wx wy | rx ry");
    add(all, bare("hytm", 1), "lost=40 wy wx | ry rx", "lost=40 wx wy | lost=40 wy wx");
    add(all, bare("hynorec", 2), "lost=40 rx ry | lost=40 wx wy");
    add(all, bare("tle", 2), "rx wx | rx wx");
    add(all, bare("tle", 1), failingAtEachStep("rx ry | wx! wx wy"));
    add(all, whole(locking, 1), failingAtEachStep("wx throw | rx! rx"));
    add(all, whole(locking, 1), "wx throw | effect rx", "rx | alone wx throw");
    add(all, whole(locking, 1), "logged wx ry | logged wy rx", "rx wx effect | rx wx");
    add(
        all,
        Explorer.driving(TransactionDriver.factory("auto")).preemptions(1),
        "logged rx ry | wx wy");
    all.forEach(search -> search.explorer.planting(edits));
    return all;
  }

  void run() {
    explorer.explore(program);
  }

  @Override
  public String toString() {
    return "a search of " + program;
  }

  private static void add(List<NarrowSearch> all, Explorer explorer, String... programs) {
    for (String program : programs) {
      all.add(new NarrowSearch(explorer, program));
    }
  }

  private static String[] failingAtEachStep(String program) {
    return IntStream.rangeClosed(1, MOST_STEPS_OF_AN_ACCESS)
        .mapToObj(step -> program.replace("!", "!" + step))
        .toArray(String[]::new);
  }

  private static Explorer bare(String arguments, int preemptions) {
    String locks = arguments.contains("locks=") ? "" : ",locks=16";
    return Explorer.of(arguments + locks + ",htm.lines=256").preemptions(preemptions);
  }

  private static Explorer strained(String algorithm, int preemptions) {
    return Explorer.of(new Strained(algorithm, 4)).preemptions(preemptions);
  }

  private static Explorer whole(SmallAuto auto, int preemptions) {
    return Explorer.driving(auto.driver()).preemptions(preemptions);
  }
}
