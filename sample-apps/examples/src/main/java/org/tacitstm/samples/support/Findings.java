package org.tacitstm.samples.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a sample has to say, and whether its checks held. */
public final class Findings {
  private final List<String> lines = new ArrayList<>();
  private boolean allHeld = true;

  public void say(String line) {
    lines.add(line);
  }

  public void check(boolean holds, String claim) {
    say((holds ? "  ok     " : "  WRONG  ") + claim);
    allHeld &= holds;
  }

  public boolean allHeld() {
    return allHeld;
  }

  /** Writes a number with separators. */
  public static String number(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  @Override
  public String toString() {
    return String.join(System.lineSeparator(), lines);
  }
}
