package org.tacitstm.agent.internal.classfile;

import org.objectweb.asm.Opcodes;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/** A field of a loaded class. */
public final class FieldInfo {
  private static final int UNKNOWN = -1;

  private final ClassInfo owner;
  private final ClassFile.Member member;
  private int offset = UNKNOWN;

  FieldInfo(ClassInfo owner, ClassFile.Member member) {
    this.owner = owner;
    this.member = member;
  }

  public ClassInfo owner() {
    return owner;
  }

  public String name() {
    return member.name;
  }

  public String descriptor() {
    return member.descriptor;
  }

  public int kind() {
    return Kind.ofDescriptor(member.descriptor);
  }

  public boolean isStatic() {
    return member.is(Opcodes.ACC_STATIC);
  }

  public boolean isFinal() {
    return member.is(Opcodes.ACC_FINAL);
  }

  public boolean isVolatile() {
    return member.is(Opcodes.ACC_VOLATILE);
  }

  public boolean isUntracked() {
    return member.isUntracked() || owner.isUntracked();
  }

  /** Tells whether any class in the package of {@code accessor} may name the field. */
  public boolean isAccessibleBeside(Class<?> accessor) {
    return member.is(Opcodes.ACC_PUBLIC)
        || (!member.is(Opcodes.ACC_PRIVATE) && owner.sharesPackageWith(accessor));
  }

  /**
   * Returns the offset within an instance or, if static, within the class object.
   *
   * @throws UntrackableException if the JVM, which finds a field by name, could find another
   */
  public int offset() {
    if (offset == UNKNOWN) {
      for (FieldInfo other : owner.fields()) {
        if (other != this && other.name().equals(name())) {
          throw new UntrackableException(
              owner.type().getName() + " has two fields named " + name());
        }
      }
      offset =
          Math.toIntExact(
              isStatic()
                  ? Layout.staticFieldOffset(owner.type(), name())
                  : Layout.fieldOffset(owner.type(), name()));
    }
    return offset;
  }
}
