package org.tacitstm.benchmarks.hybrid;

import java.util.Arrays;
import java.util.List;

/** The algorithms of the study, under the paper's names where it has them. */
enum Variant {
  HYTM("hytm", "hytm"),
  HYTM2("hytm2", "hytm2"),
  TLE("tle", "tle"),
  HYNOREC("hynorec", "hynorec"),
  HYTM_THREE_PATH("hytm, three paths", "hytm,htm.threePath=true"),
  HYTM_DIRECT("hytm*", "hytm,htm.direct=true"),
  HYNOREC_DIRECT("hynorec*", "hynorec,htm.direct=true"),
  TL2("tl2", "tl2");

  final String label;
  final String arguments;

  Variant(String label, String arguments) {
    this.label = label;
    this.arguments = arguments;
  }

  /** Returns those that can run on an emulated processor: the starred ones need POWER8. */
  static List<Variant> on(String processor) {
    return Arrays.stream(values())
        .filter(variant -> processor.equals("power8") || !variant.arguments.contains("htm.direct"))
        .toList();
  }

  boolean isHybrid() {
    return this != TL2;
  }

  /** Returns the agent's arguments. No transaction runs alone, so progress is the algorithm's. */
  String argumentsOn(String processor) {
    return arguments + (isHybrid() ? ",htm=" + processor : "") + ",serialAfter=never";
  }
}
