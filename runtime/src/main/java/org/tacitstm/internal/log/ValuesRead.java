package org.tacitstm.internal.log;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;

/**
 * The values that an attempt has read, in space that follows their distinct locations. Reads are
 * appended unexamined, and once there are many, each location keeps only its first. An error while
 * appending leaves the log as it was.
 */
public final class ValuesRead {
  private LocationLog entries = new LocationLog();
  private int compactAt = Repeats.FEWEST_ENTRIES;

  /** Returns the entries, of which the last is the latest read. The next read may replace them. */
  @ForceInline
  public LocationLog entries() {
    return entries;
  }

  @ForceInline
  public void add(Object base, long offset, int kind, long bits) {
    withRoom().add(base, offset, kind, bits);
  }

  @ForceInline
  public void addReference(Object base, long offset, @Nullable Object value) {
    withRoom().addReference(base, offset, value);
  }

  /** Never allocates. */
  @ForceInline
  public void clear() {
    entries.clear();
    compactAt = Repeats.FEWEST_ENTRIES;
  }

  @ForceInline
  private LocationLog withRoom() {
    if (entries.size() == compactAt) {
      compact();
    }
    return entries;
  }

  @DontInline
  private void compact() {
    LocationLog all = entries;
    Repeats repeats = new Repeats(all);
    if (repeats.areMost()) {
      LocationLog distinct = new LocationLog();
      for (int entry = 0; entry < all.size(); entry++) {
        if (repeats.contains(entry)) {
          continue;
        }
        if (all.kind(entry) == Kind.REFERENCE) {
          distinct.addReference(all.base(entry), all.offset(entry), all.reference(entry));
        } else {
          distinct.add(all.base(entry), all.offset(entry), all.kind(entry), all.bits(entry));
        }
      }
      entries = distinct;
    } else {
      compactAt *= 2;
    }
  }
}
