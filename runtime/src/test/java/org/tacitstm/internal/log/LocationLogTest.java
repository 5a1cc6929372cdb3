package org.tacitstm.internal.log;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.tacitstm.internal.memory.Kind;

class LocationLogTest {
  @Test
  void refusesToBeTruncatedToASizeThatItDoesNotHave() {
    LocationLog log = new LocationLog();
    log.add(new long[1], 16, Kind.LONG, 7);

    assertThrows(IndexOutOfBoundsException.class, () -> log.truncate(2));
    assertThrows(IndexOutOfBoundsException.class, () -> log.truncate(-1));
    log.truncate(1);

    assertEquals(1, log.size());
    assertEquals(7, log.bits(0));
  }
}
