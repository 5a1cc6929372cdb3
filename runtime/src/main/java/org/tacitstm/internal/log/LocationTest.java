package org.tacitstm.internal.log;

/** Picks out locations, each given as an object and an offset in it. */
public interface LocationTest {
  boolean test(Object base, long offset);
}
