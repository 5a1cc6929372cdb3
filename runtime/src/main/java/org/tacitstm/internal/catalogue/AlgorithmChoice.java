package org.tacitstm.internal.catalogue;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.algorithm.auto.Auto;
import org.tacitstm.internal.algorithm.hybrid.Hybrid;
import org.tacitstm.internal.algorithm.hybrid.hynorec.HybridNorec;
import org.tacitstm.internal.algorithm.hybrid.hytm.Hytm;
import org.tacitstm.internal.algorithm.hybrid.hytm.Hytm2;
import org.tacitstm.internal.algorithm.hybrid.tle.Tle;
import org.tacitstm.internal.algorithm.lockbased.lp.Lp;
import org.tacitstm.internal.algorithm.lockbased.norec.Norec;
import org.tacitstm.internal.algorithm.lockbased.tl2.Tl2;
import org.tacitstm.internal.algorithm.nonblocking.avstm.Avstm;
import org.tacitstm.internal.algorithm.nonblocking.dstm.Dstm;
import org.tacitstm.internal.algorithm.nonblocking.tl2avstm.Tl2Avstm;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;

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

  public Algorithm create(Settings settings) {
    return switch (this) {
      case AUTO -> new Auto();
      case LP -> new Lp(settings.integer(Option.LOCKS));
      case TL2 -> new Tl2(settings.integer(Option.LOCKS));
      case NOREC -> new Norec();
      case DSTM -> new Dstm(Dstm.Reads.INVISIBLE, settings);
      case DSTM_VISIBLE -> new Dstm(Dstm.Reads.VISIBLE, settings);
      case AVSTM -> new Avstm(Avstm.Safety.OPACITY, settings);
      case AVSTM_SS -> new Avstm(Avstm.Safety.STRICT_SERIALIZABILITY, settings);
      case TL2_AVSTM -> new Tl2Avstm(settings);
      case HYTM -> new Hytm(settings);
      case HYTM2 -> new Hytm2(settings);
      case TLE -> new Tle(settings);
      case HYNOREC -> new HybridNorec(settings);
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
      case LP, TL2 -> Set.of(Option.LOCKS);
      case DSTM, DSTM_VISIBLE -> Set.of(Option.LOCKS, Option.CONTENTION);
      case AVSTM, AVSTM_SS, TL2_AVSTM -> Set.of(Option.LOCKS);
      case HYTM -> Hybrid.tunedBy(Option.LOCKS, Option.HTM_DIRECT, Option.HTM_THREE_PATH);
      case HYTM2 -> Hybrid.tunedBy(Option.LOCKS, Option.HTM_THREE_PATH);
      case TLE -> Hybrid.tunedBy();
      case HYNOREC -> Hybrid.tunedBy(Option.HTM_DIRECT, Option.HTM_THREE_PATH);
    };
  }
}
