package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.internal.memory.Collector;
import org.tacitstm.internal.memory.JdkInternals;

/** Handles on methods as they are written. */
public final class Lookups {
  public static final MethodHandles.Lookup TRUSTED = JdkInternals.trustedLookup();

  private static final Map<String, MethodHandle> NAMED = new ConcurrentHashMap<>();

  private Lookups() {}

  /** Fails now, rather than in a transaction, on a JDK that lacks what Tacit needs. */
  public static void checkJdk() {
    JdkInternals.initialize(ConstructorHandles.class);
    JdkInternals.initialize(Collector.class);
  }

  /** Returns a lookup with exactly the rights of a class's own code. */
  public static MethodHandles.Lookup in(Class<?> host) {
    return TRUSTED.in(host);
  }

  /** Returns the only method of that name that one of Tacit's or the JDK's classes declares. */
  public static MethodHandle named(Class<?> owner, String name) {
    String key = owner.getName() + "." + name;
    MethodHandle handle = NAMED.get(key);
    if (handle == null) {
      handle = search(owner, name);
      NAMED.put(key, handle);
    }
    return handle;
  }

  private static MethodHandle search(Class<?> owner, String name) {
    for (Method method : owner.getDeclaredMethods()) {
      if (method.getName().equals(name)) {
        try {
          return TRUSTED.unreflect(method);
        } catch (IllegalAccessException e) {
          throw new LinkageError(method.toString(), e);
        }
      }
    }
    throw new NoSuchMethodError(owner.getName() + "." + name);
  }

  /** Returns a handle that runs this very method, with no dispatch, taking its receiver first. */
  public static MethodHandle exact(MethodInfo method, Class<?> host) throws Throwable {
    Class<?> owner = method.declaringClass();
    MethodType type = method.type();
    MethodHandle handle;
    if (method.isConstructor()) {
      handle = ConstructorHandles.onExistingObject(owner, type);
    } else if (method.isCallerSensitive()) {
      handle =
          method.isStatic()
              ? in(host).findStatic(owner, method.name(), type)
              : in(host).findVirtual(owner, method.name(), type);
    } else if (method.isStatic()) {
      handle = TRUSTED.findStatic(owner, method.name(), type);
    } else if (method.is(Opcodes.ACC_FINAL) || (owner.getModifiers() & Opcodes.ACC_FINAL) != 0) {
      handle = TRUSTED.findVirtual(owner, method.name(), type);
    } else {
      handle = TRUSTED.findSpecial(owner, method.name(), type, owner);
    }
    return handle.asFixedArity();
  }
}
