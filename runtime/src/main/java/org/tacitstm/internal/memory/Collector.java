package org.tacitstm.internal.memory;

import java.lang.ref.SoftReference;
import jdk.internal.vm.annotation.ForceInline;

/** What the garbage collector shows of itself. */
public final class Collector {
  private static final long CLOCK = Layout.staticFieldOffset(SoftReference.class, "clock");

  private Collector() {}

  /** Returns a value that changes with each collection, as a hint. */
  @ForceInline
  public static long lastCollection() {
    return Memory.UNSAFE.getLong(SoftReference.class, CLOCK);
  }

  /** Tells whether more than half of the largest possible heap is in use. */
  public static boolean isHeapCrowded() {
    Runtime jvm = Runtime.getRuntime();
    return jvm.totalMemory() - jvm.freeMemory() > jvm.maxMemory() / 2;
  }
}
