package org.tacitstm.verification.explorer;

/** A location that an execution has touched. */
final class Cell {
  final Object base;
  final long offset;
  final int kind;

  /** Names the base in a way that does not depend on the schedule. */
  final int baseName;

  /** Names the location likewise. */
  final long name;

  /** The value in memory: its bits, or the name of the object that it refers to. */
  long content;

  /** The object that it refers to, if it is a reference. */
  Object reference;

  /** The clock of the store that put the value there, if there was one. */
  Clock lastStore;

  /** The threads known to read and to write it, as {@link Search} encodes them. */
  int users;

  /** How many stores to it are in store buffers. */
  int buffered;

  Watch.Seen seen;

  /** The next cell in its bucket of the {@link Heap}. */
  final Cell next;

  Cell(Object base, long offset, int kind, int baseName, Cell next) {
    this.next = next;
    this.base = base;
    this.offset = offset;
    this.kind = kind;
    this.baseName = baseName;
    name = Fingerprints.mix(baseName, offset);
  }
}
