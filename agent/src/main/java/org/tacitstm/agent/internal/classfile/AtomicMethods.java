package org.tacitstm.agent.internal.classfile;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.Annotations.AtomicElements;
import org.tacitstm.agent.internal.classfile.ClassFile.Member;

/**
 * Decides which methods of a class file are atomic. The annotation processor has the same rules.
 */
final class AtomicMethods {
  private AtomicMethods() {}

  static void mark(ClassFile file, @Nullable ClassLoader loader) {
    if (file.is(Opcodes.ACC_ANNOTATION)) {
      if (file.annotations.atomic() != null && !OtherAnnotation.isNamed()) {
        file.whyIdle = "it is an annotation; to use it in place of @Atomic, name it in annotation=";
      }
      return;
    }
    AtomicElements ofClass = among(KotlinInterfaces.classAnnotations(file, loader), loader);
    boolean coversBody = false;
    boolean coversAbstract = false;
    for (Member method : file.methods()) {
      method.atomic = among(method.annotations, loader);
      boolean covered = ofClass != null && isCoveredByClass(method);
      if (!method.is(Opcodes.ACC_ABSTRACT)) {
        coversBody |= covered;
        if (covered && method.atomic == null) {
          method.atomic = ofClass;
        }
      } else if ((covered || method.atomic != null)
          && KotlinInterfaces.hasBodyElsewhere(file, method, loader)) {
        coversBody = true;
        method.atomic = null;
      } else {
        coversAbstract |= covered;
      }
    }
    if (coversAbstract && !coversBody) {
      file.whyIdle = "its methods are abstract, and subclasses do not inherit the annotation";
    }
  }

  private static @Nullable AtomicElements among(
      Annotations annotations, @Nullable ClassLoader loader) {
    AtomicElements other = OtherAnnotation.among(annotations, loader);
    return other != null ? other : annotations.atomic();
  }

  private static boolean isCoveredByClass(Member method) {
    // Kotlin makes some of the user's own functions synthetic, but those keep their names.
    boolean compilersOwn = method.is(Opcodes.ACC_SYNTHETIC) && method.name.contains("$");
    return !method.is(Opcodes.ACC_PRIVATE)
        && !method.name.startsWith("<")
        && !compilersOwn
        && !method.annotations.sayUntracked();
  }
}
