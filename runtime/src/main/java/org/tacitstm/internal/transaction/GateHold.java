package org.tacitstm.internal.transaction;

import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.tacitstm.internal.sync.SequenceLock;

/**
 * The gate, held for a class initializer, which is ordinary code but may use transactions' data.
 * The initializer's own atomic calls borrow it.
 *
 * <p>The initializer may wait for a thread that waits for the gate. So threads that wait watch the
 * holder, and free the gate if it stands still. The initializer then goes on as ordinary code.
 */
final class GateHold implements Runnable {
  private static final int HELD = 0;
  private static final int LENT = 1;
  private static final int RELEASED = 2;

  private static final long MILLIS_BETWEEN_LOOKS = 50;

  /** For a holder that seems to wait for a class which another thread is initializing. */
  private static final int LOOKS_AT_CLASS_WAIT = 5;

  /** For one that waits with no time limit. */
  private static final int LOOKS_AT_ENDLESS_WAIT = 40;

  /** For any other, since it may be polling. */
  private static final int LOOKS_IN_ALL = 200;

  private final Engine engine;
  private final Thread holder = Thread.currentThread();
  private final AtomicInteger state = new AtomicInteger(RELEASED);
  private final CountDownLatch released = new CountDownLatch(1);
  private long gateVersion;

  private volatile boolean anInitializerWaits;
  private volatile boolean takenAway;
  private volatile boolean wasStuck;

  /** Guards the rest. */
  private final ReentrantLock looking = new ReentrantLock();

  private long lookedNanos = System.nanoTime();
  private StackTraceElement[] lastStack = {};
  private int looks;
  private int looksAtSameStack;

  GateHold(Engine engine) {
    this.engine = engine;
  }

  void acquire() {
    SequenceLock gate = engine.gate;
    gateVersion = gate.acquire();
    state.set(HELD);
    gate.standFirm(gateVersion);
    engine.algorithm.awaitCommits();
    gate.setLongWait(this);
  }

  boolean isHeld() {
    return state.get() != RELEASED;
  }

  boolean tryLend() {
    return state.compareAndSet(HELD, LENT);
  }

  void takeBack() {
    state.set(HELD);
  }

  /** Frees the gate, unless it is lent or has been freed. */
  void release() {
    if (state.compareAndSet(HELD, RELEASED)) {
      engine.gate.setLongWait(null);
      engine.gate.release(gateVersion);
      released.countDown();
    }
  }

  /** Tells the initializer if it lost the gate against its will. */
  void reportTo(Initializer initializer) {
    if (takenAway) {
      initializer.noteGateGivenUp(wasStuck);
    }
  }

  /** Run by each thread that has waited long for the gate. Returns when the hold is over. */
  @Override
  public void run() {
    if (isInInitializer(Thread.currentThread().getStackTrace())) {
      anInitializerWaits = true;
    }
    boolean interrupted = false;
    while (isHeld()) {
      try {
        if (!released.await(MILLIS_BETWEEN_LOOKS, TimeUnit.MILLISECONDS)) {
          lookIfDue();
        }
      } catch (InterruptedException e) {
        interrupted = true; // Like a monitor, this wait ignores interrupts.
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void lookIfDue() {
    if (looking.tryLock()) {
      try {
        long now = System.nanoTime();
        if (TimeUnit.NANOSECONDS.toMillis(now - lookedNanos) >= MILLIS_BETWEEN_LOOKS) {
          lookedNanos = now;
          look();
        }
      } finally {
        looking.unlock();
      }
    }
  }

  private void look() {
    StackTraceElement[] stack = holder.getStackTrace();
    looksAtSameStack = Arrays.equals(stack, lastStack) ? looksAtSameStack + 1 : 0;
    lastStack = stack;
    boolean stuck =
        switch (holder.getState()) {
          case WAITING, BLOCKED -> looksAtSameStack >= LOOKS_AT_ENDLESS_WAIT;
          case RUNNABLE -> looksAtSameStack >= LOOKS_AT_CLASS_WAIT && seemsToAwaitClass(stack);
          default -> false;
        };
    if ((stuck || ++looks >= LOOKS_IN_ALL) && state.get() == HELD) {
      wasStuck = stuck;
      takenAway = true;
      release();
    }
  }

  /** The JVM shows a thread that waits for a class as running, at the instruction that needs it. */
  private boolean seemsToAwaitClass(StackTraceElement[] stack) {
    if (stack.length == 0) {
      return false;
    }
    String method = stack[0].getMethodName();
    if (stack[0].isNativeMethod()
        && !method.startsWith("ensureClassInitialized")
        && !method.startsWith("forName")) {
      return false;
    }
    if (anInitializerWaits) {
      return true;
    }
    for (var other : Thread.getAllStackTraces().entrySet()) {
      if (other.getKey() != holder
          && other.getKey().getState() != Thread.State.RUNNABLE
          && isInInitializer(other.getValue())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isInInitializer(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (frame.getMethodName().equals("<clinit>")) {
        return true;
      }
    }
    return false;
  }
}
