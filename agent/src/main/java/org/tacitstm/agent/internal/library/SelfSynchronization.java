package org.tacitstm.agent.internal.library;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/**
 * Infers from class files which library code synchronizes itself or owns I/O.
 *
 * <p>A class does if its instances hold a concurrent object or a device, take a monitor, or update
 * fields atomically. It also does if it calls a helper's method that does so. A helper is the type
 * of one of its fields, or a pool to which it hands something back.
 *
 * <p>Static methods are judged one by one, since a class of utilities is no unit.
 */
public final class SelfSynchronization {
  /** Beyond this many helpers of helpers, the search costs more than it finds. */
  private static final int MOST_HELPERS = 3;

  /** A method that needs more of them takes so long that watching it costs little. */
  private static final int MOST_COMPUTATIONS = 24;

  private static final Map<ClassLoader, Map<String, Outline>> OUTLINES =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final ClassValue<Boolean> OF_INSTANCES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          boolean found =
              Provenance.of(type) == Provenance.LIBRARY
                  && !Throwable.class.isAssignableFrom(type)
                  && new SelfSynchronization(type).inInstances(Type.getInternalName(type));
          if (found) {
            Log.debug("{} {}", type.getName(), "synchronizes itself or owns I/O");
          }
          return found;
        }
      };

  private final ClassLoader loader;
  private final Map<String, Outline> outlines;

  /** For each method searched, how many more helpers that search could have followed. */
  private final Map<String, Integer> searched = new HashMap<>();

  private SelfSynchronization(Class<?> type) {
    loader = type.getClassLoader();
    outlines = OUTLINES.computeIfAbsent(loader, unused -> new ConcurrentHashMap<>());
  }

  /** Answers for the objects of a class, and says no to any class that is not a library's. */
  public static boolean ofInstances(Class<?> type) {
    return OF_INSTANCES.get(type);
  }

  /** Answers for a library's static method. */
  public static boolean ofStatic(MethodInfo method) {
    Class<?> type = method.declaringClass();
    // A lambda or an accessor works for the instances.
    boolean isSynthetic =
        method.name().startsWith("lambda$") || method.name().startsWith("access$");
    return (isSynthetic && ofInstances(type))
        || new SelfSynchronization(type)
            .inMethod(Type.getInternalName(type), method.name() + method.descriptor(), 0);
  }

  /**
   * Tells whether a method only computes, with the receiver's own methods and static ones. Then no
   * effect can turn up beneath it.
   */
  public static boolean isRuledOut(MethodInfo method, Class<?> receiver) {
    if (Provenance.of(receiver) != Provenance.LIBRARY) {
      return false;
    }
    SelfSynchronization search = new SelfSynchronization(receiver);
    return search.onlyComputes(
        search.lineage(Type.getInternalName(receiver)), method.name() + method.descriptor());
  }

  /** Looks at each version of the method in a lineage, since one may call the one above it. */
  private boolean onlyComputes(List<String> lineage, String signature) {
    if (lineage.isEmpty() || searched.size() > MOST_COMPUTATIONS) {
      return false;
    }
    if (searched.put(lineage.get(0) + "." + signature, 0) != null) {
      return true;
    }
    boolean isFound = false;
    for (String ancestor : lineage) {
      Outline.Method method = outline(ancestor).methods.get(signature);
      if (method != null && !method.isAbstract) {
        if (method.guardsState || method.leadsAway || !allOnlyCompute(method.calls, lineage)) {
          return false;
        }
        isFound = true;
      }
    }
    return isFound;
  }

  private boolean allOnlyCompute(List<Outline.Call> calls, List<String> lineage) {
    // A decorator's call of a method of its own family may be on the object that it wraps.
    boolean isDecorator = !Collections.disjoint(parts(lineage), lineage);
    for (Outline.Call call : calls) {
      boolean computes =
          call.isStatic()
              ? onlyComputes(lineage(call.owner()), call.method())
              : Signs.isFailure(call.owner())
                  || (!isDecorator
                      && lineage.contains(call.owner())
                      && onlyComputes(lineage, call.method()));
      if (!computes) {
        return false;
      }
    }
    return true;
  }

  private boolean inInstances(String type) {
    List<String> lineage = lineage(type);
    Set<String> parts = parts(lineage);
    for (String ancestor : lineage) {
      Outline outline = outline(ancestor);
      if (outline.holdsSharedPart) {
        return true;
      }
      for (Outline.Method method : outline.methods.values()) {
        boolean fillsPool = method.addsToQueue && outline.holdsSharedStatic;
        if (!method.isStatic
            && (method.guardsState || fillsPool || inHelpers(method, parts, MOST_HELPERS))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean inHelpers(Outline.Method caller, Set<String> parts, int helpersLeft) {
    for (Outline.Call call : caller.calls) {
      if (isOnHelper(call, parts) && inMethod(call.owner(), call.method(), helpersLeft - 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean inMethod(String type, String signature, int helpersLeft) {
    String key = type + "." + signature;
    if (searched.getOrDefault(key, -1) >= helpersLeft) {
      return false;
    }
    searched.put(key, helpersLeft);
    List<String> lineage = lineage(type);
    for (String ancestor : lineage) {
      Outline outline = outline(ancestor);
      Outline.Method method = outline.methods.get(signature);
      if (method != null) {
        return inOwnCode(method, outline, lineage, helpersLeft)
            || (helpersLeft > 0 && inHelpers(method, parts(lineage), helpersLeft));
      }
    }
    return false;
  }

  private boolean inOwnCode(
      Outline.Method method, Outline outline, List<String> lineage, int helpersLeft) {
    boolean holdsShared = method.isStatic ? outline.holdsSharedStatic : outline.holdsSharedPart;
    if (method.guardsState
        || (method.updatesConcurrent && (method.isStatic || holdsShared))
        || (method.updatesCollection && holdsShared)) {
      return true;
    }
    for (Outline.Call call : method.calls) {
      if (lineage.contains(call.owner()) && inMethod(call.owner(), call.method(), helpersLeft)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isOnHelper(Outline.Call call, Set<String> parts) {
    if (isLookUp(call)) {
      return false;
    }
    if (Signs.releases(call.method())) {
      return true;
    }
    if (!call.isStatic()) {
      return parts.contains(call.owner());
    }
    String parameters = call.method().substring(0, call.method().indexOf(')'));
    for (String part : parts) {
      if (parameters.contains("L" + part + ";")) {
        return true;
      }
    }
    return false;
  }

  /** A factory or a cache that only hands out objects need not stay in step with its clients. */
  private static boolean isLookUp(Outline.Call call) {
    String result = call.method().substring(call.method().indexOf(')') + 1);
    return result.startsWith("L")
        && !result.equals("Ljava/lang/Object;")
        && (call.isStatic()
            || !result.equals("L" + call.owner() + ";")
            || call.method().contains("()"));
  }

  private Set<String> parts(List<String> lineage) {
    Set<String> parts = new HashSet<>();
    for (String ancestor : lineage) {
      parts.addAll(outline(ancestor).fieldTypes);
    }
    return parts;
  }

  /** Returns a class and its superclasses, short of the JDK's. */
  private List<String> lineage(String type) {
    List<String> lineage = new ArrayList<>();
    for (String next = type; !Signs.isInJdk(next); next = outline(next).parent) {
      lineage.add(next);
    }
    return lineage;
  }

  // No lock is held while a class loader runs.
  private Outline outline(String type) {
    Outline outline = outlines.get(type);
    if (outline == null) {
      outline = Outline.read(type, loader);
      outlines.put(type, outline);
    }
    return outline;
  }
}
