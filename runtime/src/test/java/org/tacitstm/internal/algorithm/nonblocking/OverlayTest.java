package org.tacitstm.internal.algorithm.nonblocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;

class OverlayTest {
  /** A map compares two locations only if their hashes are equal, which is rare. */
  @Test
  void tellsApartLocationsWhoseHashesCollide() throws ReflectiveOperationException {
    Constructor<?> location =
        Class.forName(Overlay.class.getName() + "$Location")
            .getDeclaredConstructor(Object.class, long.class);
    location.setAccessible(true);
    Object base = new ArrayList<>();
    Object one = location.newInstance(base, 16);

    assertEquals(one, location.newInstance(base, 16));
    assertNotEquals(one, location.newInstance(base, 24));
    assertNotEquals(one, location.newInstance(new ArrayList<>(), 16));
    assertNotEquals(one, base);
  }

  @Test
  void coversOnlyTheWrittenFieldsOfTheWrittenObject() {
    Object written = new ArrayList<>();
    LocationLog values = new LocationLog();
    values.add(written, 16, Kind.LONG, 1);
    values.add(written, 24, Kind.LONG, 2);
    Overlay overlay = new Overlay(values);
    assertEquals(1, overlay.cellAt(written, 16).latest().bits);
    assertEquals(2, overlay.cellAt(written, 24).latest().bits);
    assertNull(overlay.cellAt(written, 32));
    assertNull(overlay.cellAt(new ArrayList<>(), 16));
  }
}
