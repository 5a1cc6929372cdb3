package org.tacitstm.internal.locking;

/**
 * What the attempts in a {@link Phase} have done so far.
 *
 * @param seats the most that have been inside at once
 * @param commits those that committed without having waited for a lock
 * @param lockNanos about how long the locks of all of them take in compiled code
 */
public record Usage(int seats, long commits, long lockNanos) {
  public static final Usage NONE = new Usage(0, 0, 0);
}
