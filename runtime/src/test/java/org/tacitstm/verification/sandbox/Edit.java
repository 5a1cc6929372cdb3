package org.tacitstm.verification.sandbox;

/** A change to class files, which a sandbox makes before it instruments them. */
public interface Edit {
  boolean isIn(String className);

  byte[] plantIn(byte[] bytes);
}
