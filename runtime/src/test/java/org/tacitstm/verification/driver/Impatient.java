package org.tacitstm.verification.driver;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import org.tacitstm.internal.algorithm.MethodProfile;
import org.tacitstm.internal.algorithm.Steering;
import org.tacitstm.internal.algorithm.SteeringAlgorithm;
import org.tacitstm.internal.locking.Phase;
import org.tacitstm.internal.locking.Seat;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * Adds to {@code auto} the switches that depend on time, which stands still in the explorer. Once,
 * before any attempt, a thread may ask the gate's holder to yield, close the phase, and reopen it.
 */
record Impatient(SteeringAlgorithm auto, Phase phase) implements SteeringAlgorithm {
  @Override
  public SequenceLock gate() {
    return auto.gate();
  }

  @Override
  public Steering newSteering(LongSupplier commits) {
    return new Switching(auto.newSteering(commits), phase);
  }

  @Override
  public void awaitCommits() {
    auto.awaitCommits();
  }

  @Override
  public boolean isPrivatizationSafe() {
    return auto.isPrivatizationSafe();
  }

  private static final class Switching implements Steering {
    private final Steering real;
    private final Phase phase;
    private boolean hasSwitched;

    Switching(Steering real, Phase phase) {
      this.real = real;
      this.phase = phase;
    }

    @Override
    public int begin(MethodProfile method, int needs, int losses) {
      long version = phase.gate().version();
      if (!hasSwitched
          && SequenceLock.isHeld(version)
          && ThreadLocalRandom.current().nextBoolean()) {
        hasSwitched = true;
        phase.gate().askToYield(version);
        phase.close();
        boolean unused = phase.helpToEnd(ThreadLocalRandom.current().nextBoolean());
      }
      return real.begin(method, needs, losses);
    }

    @Override
    public Seat tryJoin() {
      return real.tryJoin();
    }

    @Override
    public void noteLinking() {
      real.noteLinking();
    }

    @Override
    public long gateVersion() {
      return real.gateVersion();
    }

    @Override
    public Seat seat() {
      return real.seat();
    }

    @Override
    public boolean tryBecomePrivileged() {
      return real.tryBecomePrivileged();
    }

    @Override
    public boolean locksStillPay() {
      return real.locksStillPay();
    }

    @Override
    public void awaitSolitude() {
      real.awaitSolitude();
    }

    @Override
    public void leaveSeat(boolean committed) {
      real.leaveSeat(committed);
    }

    @Override
    public void releasedGate(MethodProfile method, long held) {
      real.releasedGate(method, held);
    }

    @Override
    public void committed(MethodProfile method, boolean wrote) {
      real.committed(method, wrote);
    }
  }
}
