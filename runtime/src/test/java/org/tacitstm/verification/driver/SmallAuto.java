package org.tacitstm.verification.driver;

import java.util.List;
import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.algorithm.SteeringAlgorithm;
import org.tacitstm.internal.algorithm.auto.FixedAuto;
import org.tacitstm.internal.algorithm.auto.Regime;
import org.tacitstm.internal.locking.Dimensions;
import org.tacitstm.internal.locking.Phase;
import org.tacitstm.verification.driver.TransactionDriver.Lesson;
import org.tacitstm.verification.explorer.Driver;

/** {@code auto} in a fixed regime, with tables small enough to make anew for each execution. */
public record SmallAuto(
    boolean alwaysLocks, int seats, int groups, int slots, int lockPlaces, boolean isImpatient)
    implements AlgorithmFactory {
  /** Transactions use the gate, unless one's method or effect opens the locking phase. */
  public static SmallAuto mixed() {
    return new SmallAuto(false, 8, 8, 32, 32, false);
  }

  /** The phase is open at the start, and every transaction opens it again. */
  public static SmallAuto locking() {
    return new SmallAuto(true, 8, 8, 32, 32, false);
  }

  /**
   * There are three seats in so many groups, y and z share a slot of the directory, and a table of
   * locks grows at its second entry.
   */
  public SmallAuto crowded(int groupCount) {
    return new SmallAuto(alwaysLocks, 3, groupCount, 2, 8, isImpatient);
  }

  /** See {@link Impatient}. */
  public SmallAuto impatient() {
    return new SmallAuto(alwaysLocks, seats, groups, slots, lockPlaces, true);
  }

  public Driver.Factory driver() {
    return driver("auto");
  }

  /** The agent's arguments may add to the life cycle, as {@code chaos} does. */
  public Driver.Factory driver(String arguments) {
    // Where every attempt takes locks anyway, lessons would only multiply the schedules.
    return TransactionDriver.factory(arguments, this, alwaysLocks ? List.of() : Lesson.STEERING);
  }

  @Override
  public Algorithm create() {
    Phase phase = new Phase(new Dimensions(seats, groups, slots, lockPlaces));
    SteeringAlgorithm auto =
        FixedAuto.create(alwaysLocks ? Regime.LOCKING : Regime.TOGETHER, phase);
    return isImpatient ? new Impatient(auto, phase) : auto;
  }
}
