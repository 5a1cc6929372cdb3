package org.tacitstm.internal.catalogue;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.internal.algorithm.Algorithm;
import org.tacitstm.internal.algorithm.auto.Auto;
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
import org.tacitstm.internal.config.BadArgumentException;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.sync.Slots;

/** Makes the algorithm that the settings choose. */
public final class Catalogue {
  private Catalogue() {}

  /**
   * Returns a new instance, which shares nothing with any other.
   *
   * @throws BadArgumentException if its tables do not fit the heap
   */
  public static Algorithm create(Settings settings) {
    try {
      return instantiate(settings);
    } catch (OutOfMemoryError full) {
      List<String> tables = largestTables(settings);
      if (tables.isEmpty()) {
        throw full;
      }
      throw new BadArgumentException(
          String.join(" with ", tables)
              + " does not fit the heap; give a smaller power of two, or raise -Xmx");
    }
  }

  /** Not the table that failed, which may be a small one that came after a huge one. */
  private static List<String> largestTables(Settings settings) {
    List<String> tables = new ArrayList<>();
    int largest = 0;
    for (Option option : List.of(Option.LOCKS, Option.HTM_LINES)) {
      int size = settings.integer(option);
      if (!settings.algorithm().ignores(option) && size >= largest) {
        if (size > largest) {
          tables.clear();
        }
        largest = size;
        tables.add(option.key() + "=" + size);
      }
    }
    return tables;
  }

  private static Algorithm instantiate(Settings settings) {
    return switch (settings.algorithm()) {
      case AUTO -> new Auto(!settings.is(Option.SERIAL_AFTER, "never"));
      case LP -> new Lp(settings);
      case TL2 -> new Tl2(Slots.from(settings));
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
}
