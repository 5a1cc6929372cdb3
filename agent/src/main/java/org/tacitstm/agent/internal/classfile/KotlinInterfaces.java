package org.tacitstm.agent.internal.classfile;

import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassFile.Member;

/**
 * Kotlin may compile an interface's function into an abstract method, and a static one in the
 * nested class {@code DefaultImpls} that has the body. Both get the function's annotations.
 */
final class KotlinInterfaces {
  static final String BODIES = "$DefaultImpls";

  private static final ClassFile UNREADABLE = ClassFile.empty();
  private static final Neighbours<ClassFile> FILES =
      new Neighbours<>(UNREADABLE) {
        @Override
        ClassFile read(byte[] bytes, ClassLoader loader) {
          return ClassFile.asWritten(bytes);
        }
      };

  private KotlinInterfaces() {}

  /** Returns the annotations of the class or interface whose methods' bodies a file has. */
  static Annotations classAnnotations(ClassFile file, @Nullable ClassLoader loader) {
    if (!file.isKotlin() || !file.name.endsWith(BODIES)) {
      return file.annotations;
    }
    return FILES.get(file.name.substring(0, file.name.length() - BODIES.length()), loader)
        .annotations;
  }

  static boolean hasBodyElsewhere(ClassFile file, Member method, @Nullable ClassLoader loader) {
    if (!file.isKotlin()) {
      return false;
    }
    String withReceiver = "(L" + file.name + ";" + method.descriptor.substring(1);
    for (Member body : FILES.get(file.name + BODIES, loader).methods()) {
      if (body.name.equals(method.name) && body.descriptor.equals(withReceiver)) {
        return true;
      }
    }
    return false;
  }
}
