package org.tacitstm.internal.transaction;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.algorithm.AbortCause;

/**
 * The classes whose objects never change, and so are not listed as new. Only locking one shows the
 * difference: it would pass for a shared monitor. So from the first time that a transaction locks
 * an object of such a class, the class's objects are listed after all.
 */
public final class UnlistedClasses {
  /** The count of classes that have come to be listed, which also numbers them from 1. */
  private static final AtomicInteger CHANGES = new AtomicInteger();

  private static final ClassValue<Listing> LISTINGS =
      new ClassValue<>() {
        @Override
        protected Listing computeValue(Class<?> type) {
          return new Listing();
        }
      };

  private UnlistedClasses() {}

  /** Returns a handle that tells whether to list a new object. It is a constant to the JIT. */
  public static MethodHandle isListed(Class<?> type) {
    return LISTINGS.get(type).handle();
  }

  /** Precedes locking an object that seems shared. Restarts the attempt if it may be its own. */
  public static void beforeLocking(Object lock, Attempt attempt) {
    if (LISTINGS.get(lock.getClass()).beginListing() > attempt.listingsSeen
        && !attempt.transaction().isIrrevocable()) {
      attempt.listingsSeen = changes();
      throw AbortCause.FIRST_LOCK.abort();
    }
  }

  static int changes() {
    return CHANGES.get();
  }

  private static final class Listing {
    /** Null unless a twin has allocated the class without listing it. */
    private volatile @Nullable MutableCallSite site;

    private volatile int change;

    synchronized MethodHandle handle() {
      if (site == null) {
        site = new MutableCallSite(MethodHandles.constant(boolean.class, false));
      }
      return site.dynamicInvoker();
    }

    /** Returns the number of the change that made the class listed, or 0 if it needed none. */
    int beginListing() {
      MutableCallSite unlisted = site;
      if (unlisted != null && change == 0) {
        synchronized (this) {
          if (change == 0) {
            StackRoom.require();
            unlisted.setTarget(MethodHandles.constant(boolean.class, true));
            change = CHANGES.incrementAndGet(); // A thread that sees the count sees the target.
          }
        }
      }
      return change;
    }
  }
}
