package org.tacitstm.internal.log;

/** Is shown locations, each as an object and an offset in it. */
public interface LocationVisitor {
  void visit(Object base, long offset);
}
