package org.tacitstm.agent.internal.classfile;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The members that a class file declares, with the annotations that matter. It loads no class. */
public final class ClassFile {
  private static final String ATOMIC = "Lorg/tacitstm/annotation/Atomic;";
  private static final String UNTRACKED = "Lorg/tacitstm/annotation/Untracked;";
  private static final String CALLER_SENSITIVE = "Ljdk/internal/reflect/CallerSensitive;";

  private static volatile String otherAtomic = ATOMIC;

  private final List<Member> fields = new ArrayList<>();
  private final List<Member> methods = new ArrayList<>();
  private boolean untracked;

  /** A field or a method. */
  public static final class Member {
    public final int access;
    public final String name;
    public final String descriptor;

    final List<String> commitOn = new ArrayList<>(0);
    boolean untracked;
    boolean callerSensitive;
    boolean atomic;
    boolean irrevocable;

    Member(int access, String name, String descriptor) {
      this.access = access;
      this.name = name;
      this.descriptor = descriptor;
    }

    public boolean is(int flags) {
      return (access & flags) != 0;
    }

    /** A bridge does not count: it has a copy of the annotation, and calls the real method. */
    public boolean isAtomic() {
      return atomic && !is(Opcodes.ACC_BRIDGE);
    }

    /** Returns why the method cannot be atomic, if it cannot. */
    public @Nullable String whyNotAtomic() {
      if (is(Opcodes.ACC_ABSTRACT)) {
        return "it is abstract, and overriding methods do not inherit the annotation";
      } else if (is(Opcodes.ACC_NATIVE)) {
        return "it is native";
      } else if (name.startsWith("<")) {
        return "it is a constructor";
      } else if (descriptor.endsWith("Lkotlin/coroutines/Continuation;)Ljava/lang/Object;")) {
        return "it is a suspend function";
      }
      return null;
    }
  }

  private ClassFile() {}

  public static void alsoTreatAsAtomic(@Nullable String annotationName) {
    otherAtomic = annotationName == null ? ATOMIC : "L" + annotationName.replace('.', '/') + ";";
  }

  /** Rules out most classes without parsing them. */
  public static boolean mayHaveAtomicMethods(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1);
    String other = otherAtomic;
    return text.contains(ATOMIC)
        || (!other.equals(ATOMIC)
            && text.contains(
                new String(other.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1)));
  }

  public static ClassFile parse(byte[] bytes) {
    ClassFile file = new ClassFile();
    new ClassReader(bytes).accept(file.new Scanner(), ClassReader.SKIP_CODE);
    return file;
  }

  /** Describes a class whose bytes cannot be had. */
  static ClassFile reflect(Class<?> type) {
    ClassFile file = new ClassFile();
    for (var field : type.getDeclaredFields()) {
      file.fields.add(
          new Member(field.getModifiers(), field.getName(), Type.getDescriptor(field.getType())));
    }
    for (var method : type.getDeclaredMethods()) {
      file.methods.add(
          new Member(method.getModifiers(), method.getName(), Type.getMethodDescriptor(method)));
    }
    for (var constructor : type.getDeclaredConstructors()) {
      file.methods.add(
          new Member(
              constructor.getModifiers(), "<init>", Type.getConstructorDescriptor(constructor)));
    }
    return file;
  }

  public List<Member> methods() {
    return methods;
  }

  List<Member> fields() {
    return fields;
  }

  boolean isUntracked() {
    return untracked;
  }

  /** Lists Tacit's annotations with their places, for telling whether a redefinition moved any. */
  Set<String> annotations() {
    Set<String> found = new HashSet<>(untracked ? Set.of(UNTRACKED) : Set.of());
    for (List<Member> members : List.of(fields, methods)) {
      for (Member member : members) {
        if (member.untracked) {
          found.add(member.name + member.descriptor + UNTRACKED);
        }
        if (member.atomic) {
          found.add(member.name + member.descriptor + member.irrevocable + member.commitOn);
        }
      }
    }
    return found;
  }

  private final class Scanner extends ClassVisitor {
    Scanner() {
      super(Opcodes.ASM9);
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      untracked |= annotation.equals(UNTRACKED);
      return null;
    }

    @Override
    public FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      Member field = new Member(access, name, descriptor);
      if (!name.equals(ClassBytes.SPOILER)) {
        fields.add(field);
      }
      return new FieldVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          field.untracked |= annotation.equals(UNTRACKED);
          return null;
        }
      };
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      Member method = new Member(access, name, descriptor);
      methods.add(method);
      return new MethodVisitor(Opcodes.ASM9) {
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
          method.untracked |= annotation.equals(UNTRACKED);
          method.callerSensitive |= annotation.equals(CALLER_SENSITIVE);
          method.atomic |= annotation.equals(ATOMIC) || annotation.equals(otherAtomic);
          return annotation.equals(ATOMIC) ? new AtomicElements(method) : null;
        }
      };
    }
  }

  private static final class AtomicElements extends AnnotationVisitor {
    private final Member method;

    AtomicElements(Member method) {
      super(Opcodes.ASM9);
      this.method = method;
    }

    @Override
    public void visit(@Nullable String element, Object value) {
      if (value instanceof Type exception) {
        method.commitOn.add(exception.getInternalName());
      } else if ("irrevocable".equals(element)) {
        method.irrevocable = (Boolean) value;
      }
    }

    @Override
    public AnnotationVisitor visitArray(String element) {
      return this;
    }
  }
}
