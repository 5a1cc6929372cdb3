package org.tacitstm.internal.algorithm.nonblocking.tl2avstm;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * A thread's attempts under {@link Tl2Avstm}, each on the algorithm that is in use when it begins.
 * Neither algorithm acts on a write before the commit, so writes are passed on only then.
 */
final class SwitchingSpeculation extends Speculation {
  private final Tl2Avstm shared;
  private final Speculation tl2;
  private final Speculation avstm;
  private boolean onAvstm;

  SwitchingSpeculation(Tl2Avstm shared) {
    this.shared = shared;
    tl2 = shared.tl2.newSpeculation();
    avstm = shared.avstm.newSpeculation();
  }

  @Override
  public void begin(long gateVersion, int losses) {
    // The mode is loaded after the version, so the gate aborts an attempt whose mode is outdated.
    long version = gateVersion;
    long mode = shared.modeFor(losses);
    while (Tl2Avstm.isSwitching(mode)) {
      shared.finishSwitch(mode);
      long latest = shared.gate().version();
      version = SequenceLock.isHeld(latest) ? version : latest;
      mode = shared.mode();
    }
    onAvstm = Tl2Avstm.isOnAvstm(mode);
    current().begin(version, losses);
  }

  @Override
  public long loggedReads() {
    return current().loggedReads();
  }

  // A call for each algorithm, so that the JIT finds one class at each.
  @Override
  @ForceInline
  protected long load(Object base, long offset, int kind) {
    return onAvstm ? avstm.read(base, offset, kind) : tl2.read(base, offset, kind);
  }

  @Override
  @ForceInline
  protected @Nullable Object loadReference(Object base, long offset) {
    return onAvstm ? avstm.readReference(base, offset) : tl2.readReference(base, offset);
  }

  @Override
  public void commit() {
    Speculation current = current();
    LocationLog entries = writes.entries();
    for (int i = 0; i < entries.size(); i++) {
      current.write(
          entries.base(i),
          entries.offset(i),
          entries.kind(i),
          entries.bits(i),
          entries.reference(i));
    }
    current.commit();
    if (onAvstm) {
      shared.countAvstmCommit();
    }
  }

  @Override
  protected void release(boolean committed) {
    current().end(committed);
  }

  private Speculation current() {
    return onAvstm ? avstm : tl2;
  }
}
