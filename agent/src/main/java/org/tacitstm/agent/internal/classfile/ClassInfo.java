package org.tacitstm.agent.internal.classfile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.tacitstm.agent.internal.Log;

/**
 * A loaded class with its members. They come from its bytes rather than from reflection, which
 * hides some fields and fails if any signature names an absent class.
 */
public final class ClassInfo {
  private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();
  private static final ClassValue<ClassInfo> ALL =
      new ClassValue<>() {
        @Override
        protected ClassInfo computeValue(Class<?> type) {
          return new ClassInfo(type);
        }
      };

  private final Class<?> type;
  private final Redefinitions redefinitions;
  private final ClassFile file;
  private final List<FieldInfo> fields = new ArrayList<>();
  private final Map<String, MethodInfo> methods = new HashMap<>();

  /** The members are those of the first version seen, but the code is kept up to date. */
  private volatile Version version;

  private volatile @Nullable Reading lastReading;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  private record Reading(byte[] bytes, ClassReader reader) {}

  private record Version(int number, @Nullable Bytecode bytecode) {}

  private ClassInfo(Class<?> type) {
    this.type = type;
    redefinitions = Redefinitions.of(type);
    int number = redefinitions.version();
    Bytecode found = ClassBytes.of(type);
    ClassFile parsed = parseIfKnownVersion(found);
    version = new Version(number, parsed == null ? null : found);
    file = parsed == null ? ClassFile.reflect(type) : parsed;
    for (ClassFile.Member field : file.fields()) {
      fields.add(new FieldInfo(this, field));
    }
    for (ClassFile.Member method : file.methods()) {
      methods.put(method.name + method.descriptor, new MethodInfo(this, method));
    }
  }

  public static ClassInfo of(Class<?> type) {
    return ALL.get(type);
  }

  /** Answers without keeping the class's bytes, since it is asked about every loaded class. */
  public static boolean mayHaveAtomicMethods(Class<?> type) {
    byte[] bytes = ClassBytes.unwoven(type);
    try {
      return bytes != null
          && ClassFile.mayHaveAtomicMethods(bytes)
          && ClassFile.parse(bytes, type.getClassLoader()).hasAtomicMethods();
    } catch (IllegalArgumentException newerThanAsm) {
      return true;
    }
  }

  public static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == PLATFORM;
  }

  /** Loads a class as code in {@code context} would, without initializing it. */
  public static Class<?> load(String internalName, Class<?> context) {
    try {
      return Class.forName(internalName.replace('/', '.'), false, context.getClassLoader());
    } catch (ClassNotFoundException e) {
      NoClassDefFoundError error = new NoClassDefFoundError(internalName);
      error.initCause(e);
      throw error;
    }
  }

  public Class<?> type() {
    return type;
  }

  /** Returns the class's present bytes, or null if there are none that ASM understands. */
  @Nullable Bytecode bytecode() {
    int number = redefinitions.version();
    Version known = version;
    if (known.number() != number) {
      Bytecode found = ClassBytes.of(type);
      ClassFile parsed = parseIfKnownVersion(found);
      if (parsed != null && !parsed.annotations().equals(file.annotations())) {
        Log.warn(
            type.getName()
                + " was redefined with other @Atomic or @Untracked annotations, which take full"
                + " effect only after a restart");
      }
      known = new Version(number, parsed == null ? null : found);
      version = known;
    }
    return known.bytecode();
  }

  /** Returns the same reader for all of a class's methods, since it keeps the names it decodes. */
  @SuppressWarnings({"ArrayEquals", "ReferenceEquality"})
  ClassReader readerOf(byte[] bytes) {
    Reading reading = lastReading;
    if (reading == null || reading.bytes() != bytes) {
      reading = new Reading(bytes, new ClassReader(bytes));
      lastReading = reading;
    }
    return reading.reader();
  }

  public List<FieldInfo> fields() {
    return fields;
  }

  public Collection<MethodInfo> methods() {
    return methods.values();
  }

  public @Nullable MethodInfo method(String name, String descriptor) {
    return methods.get(name + descriptor);
  }

  public @Nullable FieldInfo field(String name, String descriptor) {
    for (FieldInfo field : fields) {
      if (field.name().equals(name) && field.descriptor().equals(descriptor)) {
        return field;
      }
    }
    return null;
  }

  /** Tells whether the two classes are in the same run-time package. */
  public boolean sharesPackageWith(Class<?> other) {
    return type.getClassLoader() == other.getClassLoader()
        && type.getPackageName().equals(other.getPackageName());
  }

  boolean isUntracked() {
    return file.isUntracked();
  }

  private @Nullable ClassFile parseIfKnownVersion(@Nullable Bytecode bytecode) {
    try {
      return bytecode == null ? null : ClassFile.parse(bytecode.declared(), type.getClassLoader());
    } catch (IllegalArgumentException newerThanAsm) {
      return null;
    }
  }
}
