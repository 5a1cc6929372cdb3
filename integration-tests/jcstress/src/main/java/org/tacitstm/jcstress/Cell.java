package org.tacitstm.jcstress;

/** A variable in an object of its own, so that it has a slot of its own in a lock table. */
final class Cell {
  int value;
}
