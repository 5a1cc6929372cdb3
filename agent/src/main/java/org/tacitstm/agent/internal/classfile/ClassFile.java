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
  private static final String CALLER_SENSITIVE = "jdk/internal/reflect/CallerSensitive";
  private static final String KOTLIN = "kotlin/Metadata";

  /** The end of the names of the attributes that hold annotations, visible or not. */
  private static final String ANY_ANNOTATION = "isibleAnnotations";

  private static final int MAJOR_VERSION_OFFSET = 6;

  final Annotations annotations = new Annotations();
  String name = "";
  String sourceMap = "";
  @Nullable String whyIdle;

  private final List<Member> fields = new ArrayList<>();
  private final List<Member> methods = new ArrayList<>();
  private int access;

  /** A field or a method. */
  public static final class Member {
    public final int access;
    public final String name;
    public final String descriptor;

    final Annotations annotations = new Annotations();
    Annotations.@Nullable AtomicElements atomic;

    /** A reason why it cannot be atomic that its signature does not show. */
    @Nullable String obstacle;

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
      return atomic != null && !is(Opcodes.ACC_BRIDGE);
    }

    boolean isUntracked() {
      return annotations.sayUntracked();
    }

    boolean isCallerSensitive() {
      return annotations.types().contains(CALLER_SENSITIVE);
    }

    /** Returns why the method cannot be atomic, if it cannot. */
    public @Nullable String whyNotAtomic() {
      if (obstacle != null) {
        return obstacle;
      } else if (is(Opcodes.ACC_ABSTRACT)) {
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

  /** Rules out most classes without parsing them. */
  public static boolean mayHaveAtomicMethods(byte[] bytes) {
    String text = asText(bytes);
    if (OtherAnnotation.isNamed()) {
      return text.contains(ANY_ANNOTATION);
    }
    return text.contains(Annotations.ATOMIC)
        || (text.contains(KOTLIN)
            && (text.contains(KotlinInlining.MARKER) || text.contains(KotlinInterfaces.BODIES)));
  }

  /** Parses a class of this loader, whose other class files may decide what is atomic. */
  public static ClassFile parse(byte[] bytes, @Nullable ClassLoader loader) {
    ClassFile file = asWritten(bytes);
    AtomicMethods.mark(file, loader);
    KotlinInlining.refuse(file, bytes, loader);
    return file;
  }

  /** Returns a copy that ASM reads even if the class is newer than it, unless it uses a novelty. */
  public static byte[] withOldestVersion(byte[] bytes) {
    return withVersion(bytes, 0, Opcodes.V17);
  }

  public static byte[] withVersionOf(byte[] original, byte[] bytes) {
    return withVersion(bytes, original[MAJOR_VERSION_OFFSET], original[MAJOR_VERSION_OFFSET + 1]);
  }

  private static byte[] withVersion(byte[] bytes, int high, int low) {
    byte[] copy = bytes.clone();
    copy[MAJOR_VERSION_OFFSET] = (byte) high;
    copy[MAJOR_VERSION_OFFSET + 1] = (byte) low;
    return copy;
  }

  /** Parses a class without deciding which methods are atomic. */
  static ClassFile asWritten(byte[] bytes) {
    ClassFile file = new ClassFile();
    new ClassReader(bytes).accept(file.new Scanner(), ClassReader.SKIP_CODE);
    return file;
  }

  static ClassFile empty() {
    return new ClassFile();
  }

  /** Returns the bytes as a string in which to search for ASCII names. */
  static String asText(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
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

  public String className() {
    return name.replace('/', '.');
  }

  public List<Member> methods() {
    return methods;
  }

  List<Member> fields() {
    return fields;
  }

  public boolean hasAtomicMethods() {
    for (Member method : methods) {
      if (method.isAtomic()) {
        return true;
      }
    }
    return false;
  }

  /** Returns why an {@code @Atomic} on the class itself covers no method, if that is so. */
  public @Nullable String whyClassAnnotationIsIdle() {
    return whyIdle;
  }

  boolean is(int flags) {
    return (access & flags) != 0;
  }

  boolean isKotlin() {
    return annotations.types().contains(KOTLIN);
  }

  boolean isUntracked() {
    return annotations.sayUntracked();
  }

  /** Lists Tacit's annotations with their places, for telling whether a redefinition moved any. */
  Set<String> annotations() {
    Set<String> found = new HashSet<>(isUntracked() ? Set.of("untracked") : Set.of());
    for (List<Member> members : List.of(fields, methods)) {
      for (Member member : members) {
        String place = member.name + member.descriptor;
        if (member.isUntracked()) {
          found.add(place + " untracked");
        }
        if (member.atomic != null) {
          found.add(place + member.atomic.irrevocable + member.atomic.commitOn);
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
    public void visit(
        int version, int flags, String ownName, String signature, String parent, String[] faces) {
      access = flags;
      name = ownName;
    }

    @Override
    public void visitSource(@Nullable String file, @Nullable String map) {
      sourceMap = map == null ? "" : map;
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
      return annotations.add(annotation);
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
          return field.annotations.add(annotation);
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
          return method.annotations.add(annotation);
        }
      };
    }
  }
}
