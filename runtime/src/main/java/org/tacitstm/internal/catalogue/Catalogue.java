package org.tacitstm.internal.catalogue;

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
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.sync.Slots;

/** Makes the algorithm that the settings choose. */
public final class Catalogue {
  private Catalogue() {}

  public static Algorithm create(Settings settings) {
    return switch (settings.algorithm()) {
      case AUTO -> new Auto();
      case LP -> new Lp(Slots.from(settings));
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
