package org.tacitstm.it.install;

import java.util.HashMap;
import java.util.Map;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Prints the algorithm, and what two failed transactions and a good one have left behind. */
final class Probe {
  static final String OUTCOME = " {kept=1}";

  private final Map<String, Integer> entries = new HashMap<>();

  @Atomic
  void putAndFail(String key) {
    entries.put(key, 1);
    throw new IllegalArgumentException();
  }

  public static void main(String[] arguments) {
    Stm.requireAgent();
    Probe probe = new Probe();
    Stm.atomic(() -> probe.entries.put("kept", 1));
    try {
      probe.putAndFail("method");
    } catch (IllegalArgumentException expected) {
      try {
        Stm.atomic(() -> probe.entries.put("block", 1) + 1);
      } catch (NullPointerException alsoExpected) {
        System.out.println(Stm.algorithm() + " " + probe.entries);
      }
    }
  }
}
