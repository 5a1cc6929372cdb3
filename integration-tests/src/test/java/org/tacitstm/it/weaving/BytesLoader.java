package org.tacitstm.it.weaving;

/** Defines classes afresh, from bytes. */
class BytesLoader extends ClassLoader {
  Class<?> define(byte[] bytes) {
    return defineClass(null, bytes, 0, bytes.length);
  }
}
