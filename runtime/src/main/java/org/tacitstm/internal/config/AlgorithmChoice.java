package org.tacitstm.internal.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The algorithms that the {@code algorithm} argument offers, the default first. */
public enum AlgorithmChoice {
  AUTO,
  LP,
  TL2,
  NOREC,
  DSTM,
  DSTM_VISIBLE,
  AVSTM,
  AVSTM_SS,
  TL2_AVSTM,
  HYTM,
  HYTM2,
  TLE,
  HYNOREC;

  public static List<String> names() {
    List<String> names = new ArrayList<>();
    for (AlgorithmChoice choice : values()) {
      names.add(choice.argumentName());
    }
    return List.copyOf(names);
  }

  public static AlgorithmChoice named(String argumentName) {
    return valueOf(argumentName.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  public String argumentName() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Tells whether an option tunes some other algorithm, but not this one. */
  public boolean ignores(Option option) {
    for (AlgorithmChoice choice : values()) {
      if (choice.tunedBy().contains(option)) {
        return !tunedBy().contains(option);
      }
    }
    return false;
  }

  private Set<Option> tunedBy() {
    return switch (this) {
      case AUTO, NOREC -> Set.of();
      case LP, TL2 -> Set.of(Option.LOCKS, Option.GRANULARITY);
      case DSTM, DSTM_VISIBLE -> Set.of(Option.LOCKS, Option.GRANULARITY, Option.CONTENTION);
      case AVSTM, AVSTM_SS, TL2_AVSTM -> Set.of(Option.LOCKS, Option.GRANULARITY);
      case HYTM ->
          hardwareAnd(Option.LOCKS, Option.GRANULARITY, Option.HTM_DIRECT, Option.HTM_THREE_PATH);
      case HYTM2 -> hardwareAnd(Option.LOCKS, Option.GRANULARITY, Option.HTM_THREE_PATH);
      case TLE -> hardwareAnd();
      case HYNOREC -> hardwareAnd(Option.HTM_DIRECT, Option.HTM_THREE_PATH);
    };
  }

  private static Set<Option> hardwareAnd(Option... own) {
    Set<Option> options =
        EnumSet.of(Option.HTM, Option.HTM_ATTEMPTS, Option.HTM_SPURIOUS, Option.HTM_LINES);
    Collections.addAll(options, own);
    return options;
  }
}
