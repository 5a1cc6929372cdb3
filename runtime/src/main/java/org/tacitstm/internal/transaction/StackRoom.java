package org.tacitstm.internal.transaction;

import jdk.internal.vm.annotation.DontInline;

/**
 * Proves that the stack has room for work that may load classes. An overflow in a class
 * initializer, Tacit's or the JDK's, would break that class for good.
 */
public final class StackRoom {
  /** Of 160 bytes each when compiled and 290 when interpreted, so from 48 to 87 KB in all. */
  private static final int FRAMES = 300;

  /** From 8 to 15 KB. */
  private static final int FEW_FRAMES = 50;

  private StackRoom() {}

  /** Throws {@link StackOverflowError} unless there is room. */
  public static void require() {
    descend(FRAMES, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  /** The same, for work that loads no class, such as the JVM's call of a transformer. */
  public static void requireLittle() {
    descend(FEW_FRAMES, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  // Arguments that do not fit the registers are the one part of a frame that the JIT cannot shrink.
  @DontInline
  private static void descend(
      int frames,
      int a,
      int b,
      int c,
      int d,
      int e,
      int f,
      int g,
      int h,
      int i,
      int j,
      int k,
      int l,
      int m,
      int n,
      int o,
      int p,
      int q,
      int r,
      int s,
      int t,
      int u,
      int v,
      int w) {
    if (frames > 0) {
      descend(frames - 1, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w);
    }
  }
}
