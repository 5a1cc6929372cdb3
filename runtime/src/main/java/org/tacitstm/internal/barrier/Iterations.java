package org.tacitstm.internal.barrier;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Tells a for-each loop whether its iterator is private, so that the iterator's own fields need no
 * barriers. One that is not arrives in a wrapper, which the JIT removes.
 */
public final class Iterations {
  /** The JVM's redefinition, which follows the store, shows it to all threads. */
  private static boolean collectionsRedefined;

  private record Exposed(@Nullable Object iterator) {}

  static {
    Object unused = exposed(null); // Loaded now, since a twin may have no stack for that.
  }

  private Iterations() {}

  /** Precedes the redefinition of a class whose code private iterators may be running. */
  public static void noteRedefinition() {
    collectionsRedefined = true;
  }

  @ForceInline
  public static boolean mayBePrivate() {
    return !collectionsRedefined;
  }

  @ForceInline
  public static Object exposed(@Nullable Object iterator) {
    return new Exposed(iterator);
  }

  @ForceInline
  public static @Nullable Object ifPrivate(Object result) {
    return result instanceof Exposed ? null : result;
  }

  @ForceInline
  public static @Nullable Object unwrapped(Object result) {
    return result instanceof Exposed exposed ? exposed.iterator : result;
  }
}
