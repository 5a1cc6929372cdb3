package org.tacitstm.internal.memory;

import java.lang.invoke.MethodHandles;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import jdk.internal.access.JavaLangAccess;
import jdk.internal.access.SharedSecrets;
import jdk.internal.misc.VM;
import jdk.internal.reflect.ConstantPool;
import jdk.internal.vm.annotation.ForceInline;

/** What Tacit needs of the JDK's internals, apart from access to memory. */
public final class JdkInternals {
  private static final JavaLangAccess JAVA_LANG = SharedSecrets.getJavaLangAccess();
  private static final long CLASS_NAME = Layout.fieldOffset(Class.class, "name");
  private static final long REDEFINITIONS = Layout.fieldOffset(Class.class, "classRedefinedCount");

  /** A method as a constant pool names it. */
  public record MethodReference(String owner, String name, String descriptor) {}

  private static final MethodHandles.Lookup TRUSTED_LOOKUP = findTrustedLookup();

  private JdkInternals() {}

  /** Returns the lookup that no access check stops. */
  public static MethodHandles.Lookup trustedLookup() {
    return TRUSTED_LOOKUP;
  }

  @SuppressWarnings("NullAway") // The class has been initialized.
  private static MethodHandles.Lookup findTrustedLookup() {
    Class<?> lookup = MethodHandles.Lookup.class;
    initialize(lookup);
    return (MethodHandles.Lookup)
        Memory.loadReference(lookup, Layout.staticFieldOffset(lookup, "IMPL_LOOKUP"));
  }

  /** Defines a class in the loader, module and protection domain of another. */
  public static Class<?> defineBeside(Class<?> host, String name, byte[] bytes) {
    JAVA_LANG.addReads(host.getModule(), JdkInternals.class.getModule());
    ProtectionDomain domain = JAVA_LANG.protectionDomain(host);
    return JAVA_LANG.defineClass(host.getClassLoader(), name, bytes, domain, "Tacit");
  }

  /**
   * Changes what {@link Class#getName} and stack frames call a class, by filling the cache that
   * they share. The JVM still links it by its real name, which is also what debuggers see.
   */
  public static void setDisplayName(Class<?> type, String name) {
    Memory.storeReferenceRelease(type, CLASS_NAME, name);
  }

  /** Returns a number that the JVM raises as it redefines the class, or a superclass. */
  @ForceInline
  public static int redefinitionCount(Class<?> type) {
    return Memory.UNSAFE.getIntVolatile(type, REDEFINITIONS);
  }

  /** Returns the JVM's options, those from the environment included. */
  public static String[] jvmOptions() {
    String[] options = VM.getRuntimeArguments();
    return options == null ? new String[0] : options;
  }

  public static boolean isInitialized(Class<?> type) {
    return !Memory.UNSAFE.shouldBeInitialized(type);
  }

  public static void initialize(Class<?> type) {
    Memory.UNSAFE.ensureClassInitialized(type);
  }

  @ForceInline
  public static Object allocate(Class<?> type) throws InstantiationException {
    return Memory.UNSAFE.allocateInstance(type);
  }

  public static byte loadNativeByte(long address) {
    return Memory.UNSAFE.getByte(address);
  }

  /** Lists the methods that a class refers to. It works for classes whose bytes cannot be had. */
  public static List<MethodReference> methodReferences(Class<?> type) {
    ConstantPool pool = JAVA_LANG.getConstantPool(type);
    List<MethodReference> references = new ArrayList<>();
    for (int index = 1; index < pool.getSize(); index++) {
      ConstantPool.Tag tag = pool.getTagAt(index);
      if (tag == ConstantPool.Tag.METHODREF || tag == ConstantPool.Tag.INTERFACEMETHODREF) {
        String[] parts = pool.getMemberRefInfoAt(index);
        references.add(new MethodReference(parts[0], parts[1], parts[2]));
      }
    }
    return references;
  }
}
