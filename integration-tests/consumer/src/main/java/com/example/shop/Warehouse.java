package com.example.shop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

public final class Warehouse {
  private final Map<String, Integer> stock;

  public Warehouse(Map<String, Integer> stock) {
    Stm.requireAgent();
    this.stock = new HashMap<>(stock);
  }

  /** Takes one of each item, or none at all. */
  @Atomic
  public void take(List<String> items) {
    for (String item : items) {
      if (stock.merge(item, -1, Integer::sum) < 0) {
        throw new IllegalStateException("no " + item + " left");
      }
    }
  }

  @Atomic
  public Map<String, Integer> stock() {
    return Map.copyOf(stock);
  }
}
