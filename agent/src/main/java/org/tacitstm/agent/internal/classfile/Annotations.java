package org.tacitstm.agent.internal.classfile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The annotations that are written on one class or member. */
final class Annotations {
  static final String ATOMIC = "org/tacitstm/annotation/Atomic";
  private static final String UNTRACKED = "org/tacitstm/annotation/Untracked";

  private final List<String> types = new ArrayList<>(0);
  private @Nullable AtomicElements atomic;

  /** What an {@code @Atomic} says. */
  static final class AtomicElements extends AnnotationVisitor {
    final List<String> commitOn = new ArrayList<>(0);
    boolean irrevocable;

    AtomicElements() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visit(@Nullable String element, Object value) {
      if (value instanceof Type exception) {
        commitOn.add(exception.getInternalName());
      } else if ("irrevocable".equals(element)) {
        irrevocable = (Boolean) value;
      }
    }

    @Override
    public AnnotationVisitor visitArray(String element) {
      return this;
    }
  }

  /** Adds an annotation, and returns what reads its elements if they matter. */
  @Nullable AnnotationVisitor add(String descriptor) {
    String type = descriptor.substring(1, descriptor.length() - 1);
    types.add(type);
    if (!type.equals(ATOMIC)) {
      return null;
    }
    atomic = new AtomicElements();
    return atomic;
  }

  /** Returns their internal names. */
  List<String> types() {
    return types;
  }

  /** Returns Tacit's own {@code @Atomic}, if it is among them. */
  @Nullable AtomicElements atomic() {
    return atomic;
  }

  boolean sayUntracked() {
    return types.contains(UNTRACKED) || Deuce.excludes(this);
  }
}
