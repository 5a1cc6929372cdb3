package org.tacitstm.agent.internal.diagnostics.trace;

import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.library.Provenance;

/** The sort of class whose method a forcing call runs, where the name alone does not tell. */
public enum Callee {
  JDBC,
  LIBRARY,
  OTHER;

  /**
   * Judges a call by its class.
   *
   * @param caller a class whose loader may know that class
   */
  static Callee of(String call, Class<?> caller) {
    String name = call.substring(0, Math.max(0, call.lastIndexOf('.')));
    Class<?> type = load(name, caller.getClassLoader());
    if (type == Object.class) {
      type = load(name, Thread.currentThread().getContextClassLoader());
    }
    for (Class<?> implemented : Resolver.superinterfaces(type)) {
      String home = implemented.getPackageName();
      if (home.equals("java.sql") || home.equals("javax.sql")) {
        return JDBC;
      }
    }
    return Provenance.of(type) == Provenance.LIBRARY ? LIBRARY : OTHER;
  }

  private static Class<?> load(String name, @Nullable ClassLoader loader) {
    try {
      return name.contains(" ") ? Object.class : Class.forName(name, false, loader);
    } catch (ClassNotFoundException | LinkageError unknown) {
      return Object.class;
    }
  }
}
