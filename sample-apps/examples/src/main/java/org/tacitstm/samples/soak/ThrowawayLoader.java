package org.tacitstm.samples.soak;

import java.io.IOException;
import java.io.InputStream;
import org.tacitstm.samples.support.Sample;

/** Defines a sample's package afresh, as a redeployment does, to show that it can be unloaded. */
final class ThrowawayLoader extends ClassLoader {
  private final Class<? extends Sample> original;

  private ThrowawayLoader(Class<? extends Sample> original) {
    super(original.getClassLoader());
    this.original = original;
  }

  static Sample newCopyOf(Class<? extends Sample> original) throws ReflectiveOperationException {
    Class<?> copy = new ThrowawayLoader(original).loadClass(original.getName());
    return copy.asSubclass(Sample.class).getConstructor().newInstance();
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    if (!name.startsWith(original.getPackageName() + ".")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException failure) {
      throw new ClassNotFoundException(name, failure);
    }
  }
}
