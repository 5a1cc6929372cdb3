package org.tacitstm.internal.locking;

/**
 * The sizes of a {@link Phase}'s tables. Small ones let a small test reach what is otherwise rare.
 *
 * @param seats how many attempts can be in the phase at once
 * @param groups how many groups of seats the directory tells apart, at most 31
 * @param directorySlots a power of two above one
 * @param lockPlaces the length at which a seat's table of locks starts, a power of two from 8 on
 */
public record Dimensions(int seats, int groups, int directorySlots, int lockPlaces) {
  Dimensions(int seats, int directorySlots) {
    this(seats, Directory.GROUPS, directorySlots, LockSet.USUAL_PLACES);
  }
}
