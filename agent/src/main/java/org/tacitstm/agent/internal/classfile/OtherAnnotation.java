package org.tacitstm.agent.internal.classfile;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.Annotations.AtomicElements;

/**
 * The annotation that the argument {@code annotation} names, and those that are composed of it: the
 * ones that are themselves annotated with it, at any depth.
 */
public final class OtherAnnotation {
  private static final Neighbours<Annotations> META_ANNOTATIONS =
      new Neighbours<>(new Annotations()) {
        @Override
        Annotations read(byte[] bytes, ClassLoader loader) {
          return ClassFile.asWritten(bytes).annotations;
        }
      };

  /** The name as a user may write it, after a dot. */
  private static volatile @Nullable String ending;

  private static volatile boolean found;

  private OtherAnnotation() {}

  /** Takes a binary or qualified name, or the end of one, such as a simple name. */
  public static void treatAsAtomic(String name) {
    ending = dotted(name);
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread("tacit-annotation-check") {
              @Override
              public void run() {
                warnIfNotFound(name);
              }
            });
  }

  static boolean isNamed() {
    return ending != null;
  }

  static boolean is(String internalName) {
    String named = ending;
    return named != null && dotted(internalName).endsWith(named);
  }

  /** Returns the {@code @Atomic} that these annotations stand for, if they do. */
  static @Nullable AtomicElements among(Annotations annotations, @Nullable ClassLoader loader) {
    return isNamed() ? search(annotations, loader, new HashSet<>()) : null;
  }

  private static @Nullable AtomicElements search(
      Annotations annotations, @Nullable ClassLoader loader, Set<String> seen) {
    AtomicElements elements = annotations.atomic();
    for (String type : annotations.types()) {
      boolean named = is(type);
      if (named) {
        found = true;
      }
      if (!type.equals(Annotations.ATOMIC) && seen.add(type)) {
        AtomicElements composed = search(META_ANNOTATIONS.get(type, loader), loader, seen);
        if (elements == null) {
          elements = composed == null && named ? new AtomicElements() : composed;
        }
      }
    }
    return elements;
  }

  private static void warnIfNotFound(String name) {
    if (!found) {
      Log.warn(
          "annotation="
              + name
              + " matched nothing: no class that was loaded has such an annotation on itself or"
              + " on a method. Check its spelling, and that its retention is not SOURCE.");
    }
  }

  private static String dotted(String name) {
    return "." + name.replace('/', '.').replace('$', '.');
  }
}
