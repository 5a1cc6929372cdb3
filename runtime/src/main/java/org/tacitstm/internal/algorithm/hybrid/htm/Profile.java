package org.tacitstm.internal.algorithm.hybrid.htm;

/** The limits of a processor that the {@link Htm} imitates. */
public enum Profile {
  /** Haswell-EX: writes must fit a 32 KB L1 cache, and reads a 30 MB L3 cache. */
  INTEL(64, 30 * 1024 * 1024 / 64, 32 * 1024 / 64),
  /** POWER8: 64 lines in all, and a transaction can suspend itself for a direct access. */
  POWER8(128, 64, 64);

  private final int lineBytes;
  private final int trackedLines;
  private final int writtenLines;

  Profile(int lineBytes, int trackedLines, int writtenLines) {
    this.lineBytes = lineBytes;
    this.trackedLines = trackedLines;
    this.writtenLines = writtenLines;
  }

  public int lineBytes() {
    return lineBytes;
  }

  /** Returns how many lines a tracking set can hold, in either mode. */
  public int trackedLines() {
    return trackedLines;
  }

  /** Returns how many lines a tracking set can hold in exclusive mode. */
  public int writtenLines() {
    return writtenLines;
  }

  /** Tells whether a hardware transaction can make an access that it does not track. */
  public boolean hasDirectAccesses() {
    return this == POWER8;
  }
}
