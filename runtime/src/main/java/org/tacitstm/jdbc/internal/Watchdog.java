package org.tacitstm.jdbc.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends the cycles of waits in which the transaction that is blocked in the database cannot give
 * way, because it is irrevocable or is committing. Its call fails, as if the database had found the
 * deadlock. The thread lives only while there are such calls.
 */
final class Watchdog {
  private static final long NANOS_BETWEEN_LOOKS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final Set<BlockingCall> CALLS = new HashSet<>();
  private static boolean running;

  private Watchdog() {}

  static synchronized void watch(BlockingCall call) {
    if (!running) {
      start(Watchdog::run, "Tacit database watchdog");
      running = true;
    }
    CALLS.add(call);
  }

  static synchronized void forget(BlockingCall call) {
    CALLS.remove(call);
  }

  static void start(Runnable work, String name) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    thread.start();
  }

  private static void run() {
    Map<BlockingCall, Watch> watches = new HashMap<>();
    try {
      for (List<BlockingCall> calls = nextCalls(); !calls.isEmpty(); calls = nextCalls()) {
        Map<BlockingCall, Watch> seenBefore = watches;
        watches = new HashMap<>();
        for (BlockingCall call : calls) {
          Watch watch = seenBefore.get(call);
          if (watch != null) {
            watch.look();
          }
          watches.put(call, watch != null ? watch : new Watch(call));
        }
      }
    } catch (RuntimeException | Error failure) {
      synchronized (Watchdog.class) {
        running = false;
      }
      throw failure;
    }
  }

  /** Waits for the next look. If it finds no call, the thread must end. */
  private static List<BlockingCall> nextCalls() {
    Thread.interrupted(); // A set flag would end every sleep at once.
    LockSupport.parkNanos(NANOS_BETWEEN_LOOKS);
    synchronized (Watchdog.class) {
      running = !CALLS.isEmpty();
      return List.copyOf(CALLS);
    }
  }
}
