package org.tacitstm.jdbc.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.locking.Seat;
import org.tacitstm.internal.sync.Backoff;
import org.tacitstm.jdbc.internal.LockWaits.Answer;

/** What the {@link Watchdog} has seen of one call. */
final class Watch {
  private static final long MILLIS_BETWEEN_QUESTIONS = 1000;

  private final BlockingCall call;
  private long lookedNanos = System.nanoTime();
  private long othersWaitSinceNanos = lookedNanos;

  /** The holders that cannot go on, each with the look at which that was first seen. */
  private Map<Holder, Long> stalledSinceNanos = Map.of();

  private boolean hasAsked;
  private long askedNanos;

  /** Set by the thread that asks the database, which may have to wait for a connection. */
  private volatile @Nullable Answer answer;

  Watch(BlockingCall call) {
    this.call = call;
  }

  void look() {
    Suspicion suspicion = gather(System.nanoTime());
    Answer known = suspicion.provesDeadlock(Answer.BLOCKED_BY_SUSPECT) ? answer() : null;
    if (call.isDeadlocked() || (known != null && suspicion.provesDeadlock(known))) {
      call.cancelAsDeadlocked();
    }
  }

  private Suspicion gather(long now) {
    if (!Backoff.hasSleptSince(lookedNanos)) {
      othersWaitSinceNanos = now;
    }
    lookedNanos = now;
    Lease lease = call.lease;
    Map<Holder, Long> stalled = new HashMap<>();
    long byWaiter = 0;
    long bySelf = 0;
    boolean oneGoesOn = false;
    for (Holder holder : Holder.all()) {
      if (lease == null ? !holder.origin.isSameAs(call.origin) : holder == lease.holder) {
        continue;
      }
      boolean isOwn = holder.thread == call.thread;
      if (!isOwn && !waitsForMemory(holder.thread)) {
        oneGoesOn = true;
        continue;
      }
      long since = stalledSinceNanos.getOrDefault(holder, now);
      stalled.put(holder, since);
      bySelf = Math.max(bySelf, isOwn ? millis(now - since) : 0);
      byWaiter = Math.max(byWaiter, isOwn ? 0 : millis(now - since));
    }
    stalledSinceNanos = stalled;
    long othersWaited = millis(now - othersWaitSinceNanos);
    // Any connection ends a wait for the pool, and the pool may be busy opening one.
    return lease == null
        ? new Suspicion(oneGoesOn ? 0 : byWaiter, 0, othersWaited)
        : new Suspicion(byWaiter, bySelf, othersWaited);
  }

  /** Returns null while a fresh question may still get its answer. */
  private @Nullable Answer answer() {
    Lease lease = call.lease;
    if (lease == null || call.awaitsMonitor()) {
      return Answer.BLOCKED;
    }
    boolean isOld = millis(lookedNanos - askedNanos) >= MILLIS_BETWEEN_QUESTIONS;
    Answer given = answer;
    if (!hasAsked || (given != null && isOld)) {
      hasAsked = true;
      askedNanos = lookedNanos;
      answer = null;
      Set<Holder> suspects = stalledSinceNanos.keySet();
      Watchdog.start(() -> answer = LockWaits.ask(lease.holder, suspects), "Tacit database query");
      return null;
    }
    return given == null && isOld ? Answer.UNKNOWN : given;
  }

  private static boolean waitsForMemory(Thread thread) {
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (frame.getClassName().startsWith(Backoff.class.getPackageName())
          || frame.getClassName().startsWith(Seat.class.getPackageName())) {
        return true;
      }
    }
    return false;
  }

  private static long millis(long nanos) {
    return TimeUnit.NANOSECONDS.toMillis(nanos);
  }
}
