package org.tacitstm.verification.sampling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.verification.driver.SmallAuto;
import org.tacitstm.verification.driver.Strained;
import org.tacitstm.verification.driver.TransactionDriver;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Edit;

/** An algorithm in one configuration. A seed gives it a program, a table size and a schedule. */
public final class Subject {
  private enum Form {
    /** As the agent creates it, and driven through its own interface. */
    SHIPPED,
    /** Likewise, inside the life cycle of a transaction. */
    WHOLE,
    /** See {@link Strained}. */
    STRAINED,
    /** Whole transactions under {@link SmallAuto}, which all take locks and share its tables. */
    CROWDED
  }

  private static final int[] TABLE_SIZES = {16, 16, 16, 2, 1};

  private static final List<String> STRAINED =
      List.of("lp", "dstm", "dstm-visible", "avstm", "avstm-ss", "tl2-avstm");

  private static final List<String> VARIANTS =
      List.of(
          "dstm,serialAfter=never",
          "dstm,contention=greedy",
          "avstm,serialAfter=never",
          "hytm,htm.direct=true",
          "hytm2,htm.threePath=true",
          "hynorec,htm.direct=true");

  /** A loser is soon made sure to win, and in the second any attempt that can lose may do so. */
  private static final List<String> AUTO_VARIANTS =
      List.of("auto,serialAfter=1", "auto,serialAfter=3,chaos=0.1");

  private record Conditions(int locks, boolean buffersStores, int attempts, boolean hasLowLimits) {}

  private final String arguments;
  private final Form form;
  private final Edit[] edits;
  private final Map<Conditions, Explorer> explorers = new HashMap<>();

  private Subject(String arguments, Form form, Edit... edits) {
    this.arguments = arguments;
    this.form = form;
    this.edits = edits;
  }

  /** Returns the subjects whose arguments start with a match of a regular expression. */
  public static List<Subject> matching(String regex, Edit... edits) {
    List<Subject> all = new ArrayList<>();
    for (String name : AlgorithmChoice.names()) {
      all.add(new Subject(name, Form.WHOLE, edits));
      if (!name.equals("auto")) { // Its protocol is part of the life cycle.
        all.add(new Subject(name, Form.SHIPPED, edits));
      }
    }
    VARIANTS.forEach(variant -> all.add(new Subject(variant, Form.SHIPPED, edits)));
    STRAINED.forEach(name -> all.add(new Subject(name, Form.STRAINED, edits)));
    all.add(new Subject("auto", Form.CROWDED, edits));
    for (String variant : AUTO_VARIANTS) {
      all.add(new Subject(variant, Form.WHOLE, edits));
      all.add(new Subject(variant, Form.CROWDED, edits));
    }
    Pattern wanted = Pattern.compile(regex);
    return all.stream().filter(subject -> wanted.matcher(subject.arguments).lookingAt()).toList();
  }

  /** Runs one sample, and throws a violation with its steps if it goes wrong. */
  public void check(long seed) {
    SplittableRandom random = randomFor(seed);
    try {
      explorer(random).sample(program(random), random.nextLong());
    } catch (Violation violation) {
      throw new Violation(this + ", seed " + seed + ": " + violation.getMessage(), violation);
    }
  }

  /** Tells whether a sample goes well, which is much quicker than explaining why not. */
  public boolean passes(long seed) {
    SplittableRandom random = randomFor(seed);
    return explorer(random).passesSample(program(random), random.nextLong());
  }

  @Override
  public String toString() {
    return arguments + " (" + form + ")";
  }

  /** Forms of one algorithm share its faults, so each gets samples of its own. */
  private SplittableRandom randomFor(long seed) {
    return new SplittableRandom(((long) toString().hashCode() << Integer.SIZE) + seed);
  }

  private String program(SplittableRandom random) {
    return RandomPrograms.next(random, isWhole());
  }

  private boolean isWhole() {
    return form == Form.WHOLE || form == Form.CROWDED;
  }

  private Explorer explorer(SplittableRandom random) {
    int locks = TABLE_SIZES[random.nextInt(TABLE_SIZES.length)];
    return explorers.computeIfAbsent(
        new Conditions(locks, random.nextBoolean(), random.nextInt(1, 3), random.nextInt(3) == 0),
        this::newExplorer);
  }

  private Explorer newExplorer(Conditions conditions) {
    String all = arguments + ",htm.lines=256,locks=" + conditions.locks;
    Explorer explorer =
        switch (form) {
          case SHIPPED -> Explorer.of(all);
          case WHOLE ->
              arguments.startsWith("auto")
                  ? Explorer.driving(SmallAuto.mixed().impatient().driver(arguments))
                  : Explorer.driving(TransactionDriver.factory(all));
          case CROWDED ->
              Explorer.driving(
                  SmallAuto.locking()
                      .crowded(conditions.locks == 1 ? 1 : 2)
                      .impatient()
                      .driver(arguments));
          case STRAINED -> Explorer.of(new Strained(arguments, conditions.locks));
        };
    if (!isWhole()) { // There an effect aborts an attempt, so that the next runs alone.
      explorer.abortingOnlyBesideRivals();
    }
    if (conditions.buffersStores) {
      explorer.totalStoreOrder();
    }
    if (conditions.hasLowLimits) {
      explorer.lowLimits();
    }
    if (arguments.contains("never")) {
      explorer.timeouts();
    }
    if (arguments.equals("avstm-ss")) {
      explorer.expecting(Criterion.STRICT_SERIALIZABILITY);
    }
    return explorer.attempts(conditions.attempts).planting(edits);
  }
}
