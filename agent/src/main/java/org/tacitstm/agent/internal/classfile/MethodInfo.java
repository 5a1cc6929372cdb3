package org.tacitstm.agent.internal.classfile;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.JSRInlinerAdapter;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.internal.transaction.AtomicMethod;

/** A method or constructor of a loaded class. */
public final class MethodInfo {
  private final ClassInfo owner;
  private final ClassFile.Member member;

  /** Kept here so that generated code lives exactly as long as the class that it is for. */
  private final Map<Object, MethodHandle> generated = new ConcurrentHashMap<>(2);

  private final CallRank rank = new CallRank();

  /** A method's instructions, without frames or subroutines, and the file that they came from. */
  public record Code(MethodNode body, @Nullable String sourceFile, @Nullable String sourceMap) {}

  MethodInfo(ClassInfo owner, ClassFile.Member member) {
    this.owner = owner;
    this.member = member;
  }

  /** Describes a method that a class does not have, in order to write code as if it did. */
  public static MethodInfo undeclared(Class<?> host, int access, String name, String descriptor) {
    return new MethodInfo(ClassInfo.of(host), new ClassFile.Member(access, name, descriptor));
  }

  public ClassInfo owner() {
    return owner;
  }

  public CallRank rank() {
    return rank;
  }

  public Class<?> declaringClass() {
    return owner.type();
  }

  public String name() {
    return member.name;
  }

  public String descriptor() {
    return member.descriptor;
  }

  /** Tells whether the method has any of these access flags. */
  public boolean is(int flags) {
    return member.is(flags);
  }

  public boolean isStatic() {
    return is(Opcodes.ACC_STATIC);
  }

  public boolean isConstructor() {
    return member.name.equals("<init>");
  }

  public boolean isAtomic() {
    return member.isAtomic();
  }

  public @Nullable String whyNotAtomic() {
    return member.whyNotAtomic();
  }

  public boolean isUntracked() {
    return member.isUntracked() || owner.isUntracked();
  }

  public boolean isCallerSensitive() {
    return member.isCallerSensitive();
  }

  /** Returns the type without the receiver, loading the classes that it names. */
  public MethodType type() {
    return MethodType.fromMethodDescriptorString(descriptor(), declaringClass().getClassLoader());
  }

  public AtomicMethod newAtomicMethod() {
    Annotations.AtomicElements elements = Objects.requireNonNull(member.atomic);
    List<Class<?>> commitOn = new ArrayList<>();
    for (String exception : elements.commitOn) {
      commitOn.add(ClassInfo.load(exception, declaringClass()));
    }
    return new AtomicMethod(toString(), commitOn, elements.irrevocable);
  }

  public boolean isIrrevocable() {
    return member.atomic != null && member.atomic.irrevocable;
  }

  /**
   * Returns the handle kept under a key. No lock is held while it is made, as that loads classes.
   */
  public MethodHandle generated(Object key, Supplier<MethodHandle> generator) {
    MethodHandle known = generated.get(key);
    if (known != null) {
      return known;
    }
    MethodHandle made = generator.get();
    MethodHandle raced = generated.putIfAbsent(key, made);
    return raced != null ? raced : made;
  }

  /**
   * Reads a copy of the method's code that the caller may change. For an atomic method it is the
   * body that the user wrote.
   */
  public Code readCode() {
    Code code = read(isAtomic() ? bytecode().unwoven() : bytecode().running());
    Deuce.honourIrrevocable(member.annotations, code.body());
    return code;
  }

  /** Reads an atomic method's entry, if a later agent may have put code of its own around it. */
  public @Nullable Code readWrappedEntry() {
    Bytecode bytecode = owner.bytecode();
    return bytecode != null && bytecode.isChangedByLaterAgents() && whyNotAtomic() == null
        ? read(bytecode.running())
        : null;
  }

  private Bytecode bytecode() {
    Bytecode bytecode = owner.bytecode();
    if (bytecode == null) {
      throw new UntrackableException("its class has no bytes in a version that Tacit can read");
    }
    return bytecode;
  }

  private Code read(byte[] bytes) {
    CodeReader code = new CodeReader();
    owner.readerOf(bytes).accept(code, ClassReader.SKIP_FRAMES);
    if (code.body.instructions.size() == 0) {
      throw new UntrackableException("it has no bytecode");
    }
    return new Code(code.body, code.sourceFile, code.sourceMap);
  }

  @Override
  public String toString() {
    return declaringClass().getName() + "." + name();
  }

  private final class CodeReader extends ClassVisitor {
    final MethodNode body =
        new JSRInlinerAdapter(null, member.access, name(), descriptor(), null, null);
    @Nullable String sourceFile;
    @Nullable String sourceMap;

    CodeReader() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visitSource(String file, String debug) {
      sourceFile = file;
      sourceMap = debug;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      if (!name.equals(name()) || !descriptor.equals(descriptor())) {
        return null;
      }
      body.access = access; // An entry, unlike its body, is not synchronized.
      return body;
    }
  }
}
