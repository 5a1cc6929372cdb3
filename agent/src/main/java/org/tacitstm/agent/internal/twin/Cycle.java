package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.UntrackableException;

/** Further twins of the methods of a recursion, written together so that each can name the rest. */
final class Cycle {
  final Flavor flavor;

  private final Map<MethodInfo, String> classNames = new LinkedHashMap<>();
  private final Map<MethodInfo, MethodHandle> twins = new HashMap<>();
  private final int routesKnown;

  private Cycle(Collection<MethodInfo> methods, Flavor flavor) {
    this.flavor = flavor;
    routesKnown = countRoutes(methods);
    for (MethodInfo method : methods) {
      classNames.put(method, Twins.newClassName(method));
    }
  }

  /** Returns null unless every method gets its twin, since any of them may name a missing one. */
  static @Nullable Cycle generate(Collection<MethodInfo> methods, Flavor flavor) {
    Cycle cycle = new Cycle(methods, flavor);
    try {
      for (MethodInfo method : methods) {
        MethodHandle twin = Twins.within(cycle, method);
        if (!Diversions.watch(twin, method, flavor)) {
          return null;
        }
        cycle.twins.put(method, twin);
      }
      return cycle;
    } catch (UntrackableException tooLong) {
      return null;
    }
  }

  /** Tells whether no further route to its methods has been seen since it was written. */
  boolean isUpToDate() {
    return routesKnown == countRoutes(methods());
  }

  private static int countRoutes(Collection<MethodInfo> methods) {
    int routes = 0;
    for (MethodInfo method : methods) {
      routes += Recursions.routesTo(method).size();
    }
    return routes;
  }

  Set<MethodInfo> methods() {
    return classNames.keySet();
  }

  String classNameOf(MethodInfo method) {
    return Objects.requireNonNull(classNames.get(method));
  }

  MethodHandle twinOf(MethodInfo method) {
    return Objects.requireNonNull(twins.get(method));
  }
}
