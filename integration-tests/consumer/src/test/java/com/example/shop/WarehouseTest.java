package com.example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;

class WarehouseTest {
  @Test
  void anOrderThatCannotBeFilledTakesNothing() {
    Warehouse warehouse = new Warehouse(Map.of("tea", 1, "milk", 0));

    assertThrows(IllegalStateException.class, () -> warehouse.take(List.of("tea", "milk")));

    assertEquals(Map.of("tea", 1, "milk", 0), warehouse.stock());
  }

  @Test
  void theAlgorithmIsTheOneThatTheBuildAskedFor() {
    assertEquals(System.getProperty("expected.algorithm", "auto"), Stm.algorithm());
  }

  @Test
  void concurrentOrdersAreAllCounted() {
    Warehouse warehouse = new Warehouse(Map.of("tea", 20_000, "milk", 20_001));

    IntStream.range(0, 20_000).parallel().forEach(order -> warehouse.take(List.of("tea", "milk")));

    assertEquals(Map.of("tea", 0, "milk", 1), warehouse.stock());
  }
}
