package org.tacitstm.it.support;

/** One plain, shared field. */
public final class Box {
  public int value;

  public Box() {}

  public Box(int value) {
    this.value = value;
  }

  @Override
  public String toString() {
    return "Box " + value;
  }
}
