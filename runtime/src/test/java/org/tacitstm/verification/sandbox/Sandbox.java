package org.tacitstm.verification.sandbox;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Loads a second copy of the runtime's own class files, instrumented for the explorer. */
public final class Sandbox extends ClassLoader {
  private static final CallGraph GRAPH = new CallGraph();
  private static final Map<String, byte[]> INSTRUMENTED = new HashMap<>();

  /** Shared, so that the JIT compiles the unchanged runtime once. */
  private static final Sandbox FAULTLESS = new Sandbox(List.of());

  private static Sandbox latestFaulty = FAULTLESS;

  private final List<Edit> faults;

  private Sandbox(List<Edit> faults) {
    super(Sandbox.class.getClassLoader());
    this.faults = faults;
  }

  public static Sandbox with(List<Edit> faults) {
    if (faults.isEmpty()) {
      return FAULTLESS;
    }
    if (!latestFaulty.faults.equals(faults)) {
      latestFaulty = new Sandbox(faults);
    }
    return latestFaulty;
  }

  static boolean contains(String internalName) {
    return internalName.startsWith("org/tacitstm/")
        && !internalName.startsWith("org/tacitstm/internal/history/")
        && (!internalName.startsWith("org/tacitstm/verification/")
            || internalName.startsWith("org/tacitstm/verification/driver/"));
  }

  /** Returns a copy of an object, typically a lambda, whose code is the sandbox's. */
  public Object adopt(Serializable original) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(original);
      }
      return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
        @Override
        protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
          return Class.forName(type.getName(), false, Sandbox.this);
        }
      }.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalArgumentException("the lambda may capture only serializable values", e);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!contains(name.replace('.', '/'))) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    byte[] bytes = bytesOf(name);
    return defineClass(name, bytes, 0, bytes.length);
  }

  private byte[] bytesOf(String name) throws ClassNotFoundException {
    List<Edit> planted = faults.stream().filter(fault -> fault.isIn(name)).toList();
    if (planted.isEmpty() && INSTRUMENTED.containsKey(name)) {
      return INSTRUMENTED.get(name);
    }
    byte[] bytes = Bytecode.of(name);
    for (Edit fault : planted) {
      bytes = fault.plantIn(bytes);
    }
    bytes = instrument(bytes);
    if (planted.isEmpty()) {
      INSTRUMENTED.put(name, bytes);
    }
    return bytes;
  }

  private static byte[] instrument(byte[] bytes) {
    ClassNode node = Bytecode.parse(bytes);
    Limits.rewrite(node);
    Watches watches = new Watches(node);
    for (MethodNode method : node.methods) {
      Redirects.rewrite(method);
      Resumable resumable = new Resumable(node.name, method, GRAPH);
      watches.rewrite(method);
      Allocations.rewrite(method);
      resumable.rewrite();
    }
    return Bytecode.write(node);
  }
}
