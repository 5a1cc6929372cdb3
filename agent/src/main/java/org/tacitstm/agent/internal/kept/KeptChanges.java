package org.tacitstm.agent.internal.kept;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.tacitstm.agent.internal.Log;

/** Counts what rollbacks have left behind, by call and line. It keeps names only. */
public final class KeptChanges {
  private static final Map<Key, AtomicLong> ROLLBACKS = new ConcurrentHashMap<>();

  private record Key(String call, String source, Remedy remedy) {}

  private KeptChanges() {}

  /** Returns them all, the most frequent first. */
  public static List<KeptChange> all() {
    return ROLLBACKS.entrySet().stream()
        .map(entry -> describe(entry.getKey(), entry.getValue().get()))
        .sorted(
            Comparator.comparingLong(KeptChange::rollbacks)
                .reversed()
                .thenComparing(KeptChange::source))
        .toList();
  }

  static void add(String call, String source, Remedy remedy) {
    AtomicLong rollbacks =
        ROLLBACKS.computeIfAbsent(new Key(call, source, remedy), key -> new AtomicLong());
    if (rollbacks.getAndIncrement() == 0 && remedy != Remedy.UNSEEN) {
      Log.warn(
          call
              + ", called from "
              + source
              + ", made a change that a rollback has left behind. "
              + remedy.text);
    }
  }

  private static KeptChange describe(Key key, long rollbacks) {
    return new KeptChange(key.call(), key.source(), rollbacks, key.remedy().text);
  }
}
