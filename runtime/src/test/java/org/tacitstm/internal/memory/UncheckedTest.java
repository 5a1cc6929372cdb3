package org.tacitstm.internal.memory;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UncheckedTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 32, 33, 1024, 1025, 5000})
  void clearsExactlyItsRange(int length) {
    Object[] array = new Object[length + 5];
    Arrays.fill(array, "kept");
    Object[] expected = array.clone();
    Arrays.fill(expected, 3, 3 + length, null);

    Unchecked.clear(array, 3, 3 + length);

    assertArrayEquals(expected, array);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 32, 34, 5000})
  void clearsExactlyItsPairs(int length) {
    Object[] array = new Object[length + 2];
    Arrays.fill(array, "kept");
    Object[] expected = array.clone();
    Arrays.fill(expected, 0, length, null);

    Unchecked.clearPairs(array, length);

    assertArrayEquals(expected, array);
  }
}
