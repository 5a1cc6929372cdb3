package org.tacitstm.internal.algorithm;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.tacitstm.internal.algorithm.auto.Auto;
import org.tacitstm.internal.algorithm.norec.Norec;
import org.tacitstm.internal.algorithm.tl2.Tl2;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;

/** The algorithms that the {@code algorithm} argument offers, the default first. */
public enum AlgorithmChoice {
  AUTO,
  TL2,
  NOREC;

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

  public Algorithm create(Settings settings) {
    return switch (this) {
      case AUTO -> new Auto();
      case TL2 -> new Tl2(settings.integer(Option.LOCKS));
      case NOREC -> new Norec();
    };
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
      case TL2 -> Set.of(Option.LOCKS);
    };
  }
}
