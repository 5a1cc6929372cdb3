package org.tacitstm.internal.transaction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Stable;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.LocationVisitor;
import org.tacitstm.internal.log.UndoLog;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Memory;

/** The threads asleep in {@code retry}, by exact location, so that a write wakes only its own. */
final class Waiters {
  private static final int BUCKETS = 1 << 14;

  @Stable private final AtomicInteger count = new AtomicInteger();
  private final Set<Waiter> all = ConcurrentHashMap.newKeySet();

  /** Created by the first waiter, before it is counted. */
  private volatile @Nullable AtomicReferenceArray<@Nullable Bucket> buckets;

  /** One waiter's interest in one location: a node of its bucket's list. */
  private static final class Watch {
    final Waiter waiter;
    final int entry;
    final Bucket bucket;
    @Nullable Watch previous;
    volatile @Nullable Watch next;

    Watch(Waiter waiter, int entry, Bucket bucket) {
      this.waiter = waiter;
      this.entry = entry;
      this.bucket = bucket;
    }

    boolean isAt(Object base, long offset) {
      return waiter.watched.base(entry) == base && waiter.watched.offset(entry) == offset;
    }
  }

  private static final class Bucket {
    volatile @Nullable Watch first;

    // Not a monitor: virtual threads that queue up on one are handed it very slowly.
    private final ReentrantLock changing = new ReentrantLock();

    /** Guarded by the lock, and dropped with the last sleeper. */
    private final Map<AtomicMethod, Relay> relays = new HashMap<>();

    void add(Watch watch) {
      changing.lock();
      try {
        Watch next = first;
        watch.next = next;
        if (next != null) {
          next.previous = watch;
        }
        first = watch;
      } finally {
        changing.unlock();
      }
    }

    /** Leaves the watch's own link, so that a waker who stands on it still reaches the rest. */
    void remove(Watch watch) {
      changing.lock();
      try {
        Watch next = watch.next;
        if (next != null) {
          next.previous = watch.previous;
        }
        if (watch.previous != null) {
          watch.previous.next = next;
        } else if (first == watch) {
          first = next;
        }
        if (first == null) {
          relays.clear();
        }
      } finally {
        changing.unlock();
      }
    }

    /** Wakes the sleepers on a location, or puts them in line if there are many. */
    void wake(Object base, long offset, Commit commit) {
      int sleepers = 0;
      for (Watch watch = first; watch != null && sleepers <= Relay.FEW; watch = watch.next) {
        sleepers += watch.isAt(base, offset) ? 1 : 0;
      }
      for (Watch watch = first; watch != null && sleepers > 0; watch = watch.next) {
        if (!watch.isAt(base, offset)) {
          continue;
        }
        Waiter waiter = watch.waiter;
        if (sleepers <= Relay.FEW || !Relay.serves(waiter.method)) {
          waiter.wake();
          continue;
        }
        Relay relay = waiter.relay();
        if (relay == null) {
          relay = relayFor(waiter.method);
          relay.add(waiter);
        }
        commit.reached(relay);
      }
    }

    private Relay relayFor(AtomicMethod method) {
      changing.lock();
      try {
        Relay relay = relays.get(method);
        if (relay == null) {
          relay = new Relay(method);
          relays.put(method, relay);
        }
        return relay;
      } finally {
        changing.unlock();
      }
    }
  }

  /** One commit's waking of sleepers. */
  private final class Commit implements LocationVisitor {
    private List<Relay> relays = List.of();

    @Override
    public void visit(Object base, long offset) {
      Bucket bucket = createBuckets().get(index(base, offset));
      if (bucket != null && bucket.first != null) {
        bucket.wake(base, offset, this);
      }
    }

    void reached(Relay relay) {
      if (!relays.contains(relay)) {
        relays = new ArrayList<>(relays);
        relays.add(relay);
      }
    }

    void finish() {
      for (int i = 0; i < relays.size(); i++) {
        relays.get(i).wakeOne();
      }
    }
  }

  /** A waiter's entries. Closing removes as many as opening managed to add. */
  final class Registration {
    private final Waiter waiter;
    private final @Nullable Watch[] watches;

    private Registration(Waiter waiter) {
      this.waiter = waiter;
      watches = new Watch[waiter.watched.size()];
      createBuckets();
      count.incrementAndGet();
    }

    void open() {
      all.add(waiter);
      LocationLog watched = waiter.watched;
      for (int entry = 0; entry < watches.length; entry++) {
        Watch watch = new Watch(waiter, entry, bucket(watched.base(entry), watched.offset(entry)));
        watches[entry] = watch;
        watch.bucket.add(watch);
      }
    }

    void close() {
      count.decrementAndGet();
      for (Watch watch : watches) {
        if (watch != null) {
          watch.bucket.remove(watch);
        }
      }
      all.remove(waiter);
    }
  }

  @ForceInline
  boolean exist() {
    return count.get() != 0;
  }

  Registration newRegistration(Waiter waiter) {
    return new Registration(waiter);
  }

  /** Wakes whoever watches a location that a speculative attempt has committed. */
  void wake(LocationLog written) {
    if (written.size() != 0 && exist()) {
      Memory.fullFence(); // Pairs with the fence in Waiter.sleepUntil.
      Commit commit = new Commit();
      for (int entry = 0; entry < written.size(); entry++) {
        commit.visit(written.base(entry), written.offset(entry));
      }
      commit.finish();
    }
  }

  /** The same for an attempt in place. */
  void wake(UndoLog written, @Nullable VolatileWrites volatileWrites) {
    Memory.fullFence();
    Commit commit = new Commit();
    written.visitLocations(commit);
    if (volatileWrites != null) {
      volatileWrites.visitLocations(commit);
    }
    commit.finish();
  }

  /** Wakes whoever has a reason, after writes to locations that are not known. */
  void wakeThoseChanged() {
    Memory.fullFence();
    for (Waiter waiter : all) {
      if (!waiter.watched.matchesMemory()) {
        waiter.wake();
      }
    }
  }

  private Bucket bucket(Object base, long offset) {
    AtomicReferenceArray<@Nullable Bucket> table = createBuckets();
    int index = index(base, offset);
    Bucket bucket = table.get(index);
    if (bucket != null) {
      return bucket;
    }
    Bucket created = new Bucket();
    Bucket raced = table.compareAndExchange(index, null, created);
    return raced == null ? created : raced;
  }

  private AtomicReferenceArray<@Nullable Bucket> createBuckets() {
    AtomicReferenceArray<@Nullable Bucket> table = buckets;
    if (table != null) {
      return table;
    }
    synchronized (this) {
      table = buckets;
      if (table == null) {
        table = new AtomicReferenceArray<>(BUCKETS);
        buckets = table;
      }
      return table;
    }
  }

  private static int index(Object base, long offset) {
    return (Headers.hashOf(base) + (int) (offset >>> 2)) & (BUCKETS - 1);
  }
}
