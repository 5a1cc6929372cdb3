package org.tacitstm.agent.internal.twin;

import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.CallRank;

/**
 * Where a call is made.
 *
 * @param host the class whose loader and rights the call has
 * @param location the place as a stack trace would show it
 * @param unconfirmed the calling method's rank, if its twin may have loads yet to confirm
 */
public record Caller(
    Class<?> host, String location, Flavor flavor, @Nullable CallRank unconfirmed) {

  public Caller(Class<?> host, String location, Flavor flavor) {
    this(host, location, flavor, null);
  }

  /** Returns the same place, once the loads have been confirmed. */
  public Caller confirmed() {
    return new Caller(host, location, flavor);
  }

  /** Returns the same place, with its loads confirmed, as if its twin had another flavor. */
  public Caller in(Flavor other) {
    return new Caller(host, location, other);
  }

  /** Returns the place from which code with no twin of its own passes the call on. */
  public Caller forwardedBy(Class<?> forwarder, String place) {
    return new Caller(forwarder, place, flavor, unconfirmed);
  }
}
