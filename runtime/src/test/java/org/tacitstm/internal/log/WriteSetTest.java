package org.tacitstm.internal.log;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tacitstm.internal.memory.Kind;

/** Each test runs with few enough locations to be scanned, and with more. */
class WriteSetTest {
  private record Scope(int start, Map<Integer, Long> valuesBefore) {}

  private final WriteSet writes = new WriteSet();
  private final Object base = new Object();

  @ParameterizedTest
  @ValueSource(ints = {1, 6, 100})
  void repeatedNestedScopesTakeTheRoomOfOne(int locations) {
    for (int call = 0; call < 100; call++) {
      writes.setScopeStart(writes.entries().size());
      for (int location = 0; location < locations; location++) {
        write(location, call);
      }
      writes.setScopeStart(0);
      assertEquals(locations, writes.entries().size());
      assertEquals(call, read(0));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 12, 100})
  void agreesWithCopyingTheValuesAtEachScope(int locations) {
    Random random = new Random(locations);
    Deque<Scope> scopes = new ArrayDeque<>();
    Map<Integer, Long> values = new HashMap<>();
    for (int step = 1; step < 20_000; step++) {
      int action = random.nextInt(10);
      int location = random.nextInt(locations);
      if (action < 2) {
        scopes.push(new Scope(writes.entries().size(), new HashMap<>(values)));
      } else if (action < 5 && !scopes.isEmpty()) {
        Scope ended = scopes.pop();
        if (action == 2) {
          writes.truncate(ended.start);
          values = ended.valuesBefore;
        }
      } else if (scopes.isEmpty() && random.nextInt(30) == 0) {
        writes.clear();
        values.clear();
      } else {
        write(location, step);
        values.put(location, (long) step);
      }
      writes.setScopeStart(scopes.isEmpty() ? 0 : scopes.peek().start);
      int probed = random.nextInt(locations);
      assertEquals(values.getOrDefault(probed, 0L), read(probed));
    }
  }

  private void write(int location, long value) {
    long offset = (long) Integer.BYTES * location;
    writes.put(writes.find(base, offset), base, offset, Kind.INT, value, null);
  }

  private long read(int location) {
    int entry = writes.find(base, (long) Integer.BYTES * location);
    return entry == WriteSet.ABSENT ? 0 : writes.entries().bits(entry);
  }
}
