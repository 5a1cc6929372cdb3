package org.tacitstm.agent.internal.classfile;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One fact about each of the classes that a class file names. It is read from the loader's
 * resources, since a class that is loaded during the weaving of another is shown to no transformer.
 * The first answer stays, so the weaver and the linker agree, and the linker reads no file.
 */
abstract class Neighbours<T> {
  private static final String[] WITHOUT_TACIT = {"java/", "jdk/", "kotlin/", "kotlinx/"};

  /** By the loader's unnamed module, whose {@code hashCode} nobody can override. */
  private final Map<Module, Map<String, T>> known =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final T absent;

  Neighbours(T absent) {
    this.absent = absent;
  }

  /** Finds the fact, which must not refer to the loader. */
  abstract T read(byte[] bytes, ClassLoader loader);

  final T get(String internalName, @Nullable ClassLoader loader) {
    if (loader == null || cannotUseTacit(internalName)) {
      return absent;
    }
    Map<String, T> facts = remembered(known, loader.getUnnamedModule(), new ConcurrentHashMap<>());
    T fact = facts.get(internalName);
    return fact != null ? fact : remembered(facts, internalName, find(internalName, loader));
  }

  private T find(String internalName, ClassLoader loader) {
    try (InputStream in = loader.getResourceAsStream(internalName + ".class")) {
      return in == null ? absent : read(ClassFile.withOldestVersion(in.readAllBytes()), loader);
    } catch (IOException failure) {
      throw new UncheckedIOException("cannot read the class " + internalName, failure);
    } catch (UnsupportedOperationException noResources) {
      return absent;
    }
  }

  private static <K, V> V remembered(Map<K, V> map, K key, V value) {
    V earlier = map.putIfAbsent(key, value);
    return earlier != null ? earlier : value;
  }

  private static boolean cannotUseTacit(String internalName) {
    for (String prefix : WITHOUT_TACIT) {
      if (internalName.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
