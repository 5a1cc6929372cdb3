package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Redefinitions;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.internal.memory.Backtrace;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Finds recursions as they are linked. A call whose callee is already on the stack closes one, and
 * is led into a {@link Cycle} of the methods in between. Code that does not recurse pays nothing.
 */
public final class Recursions {
  // These bound the code that one method can cause. Calls beyond them go through sites.
  private static final int MOST_METHODS = 16;
  private static final int MOST_CYCLES = 6;
  private static final int MOST_ROUTES = 4;

  /**
   * What a call would close.
   *
   * @param twin the callee's twin in a cycle, if it has one
   * @param isRoundabout whether the recursion leads through methods that no such cycle can name
   */
  public record Closing(@Nullable MethodHandle twin, boolean isRoundabout) {
    private static final Closing NOTHING = new Closing(null, false);
  }

  private record Twin(MethodInfo method, Flavor flavor, @Nullable Cycle cycle) {}

  /** What is known of one method. It refers only to classes of that method's loader. */
  private static final class Notes {
    final List<Route> routes = new CopyOnWriteArrayList<>();
    final List<Cycle> cycles = new CopyOnWriteArrayList<>();
    volatile boolean hasTwin;
  }

  private static final ClassValue<AtomicReference<@Nullable Twin>> TWINS =
      new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Twin> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  private static final ClassValue<Map<MethodInfo, Notes>> NOTES =
      new ClassValue<>() {
        @Override
        protected Map<MethodInfo, Notes> computeValue(Class<?> owner) {
          return new ConcurrentHashMap<>();
        }
      };

  private Recursions() {}

  /** Precedes the linking of a virtual call that comes to nothing but a call of the callee. */
  public static void noteRoute(Route route, MethodInfo callee) {
    if (route.receiver().getClassLoader() != callee.declaringClass().getClassLoader()) {
      return;
    }
    List<Route> routes = routesTo(callee);
    for (Route known : routes) {
      if (known.receiver() == route.receiver() && known.selected() == route.selected()) {
        return;
      }
    }
    if (routes.size() < MOST_ROUTES) {
      routes.add(route);
    }
  }

  /** Finds the recursion, if any, that the call which is being linked closes. */
  public static Closing closedBy(MethodInfo callee, Flavor flavor) {
    // Beneath a library, what a call runs depends on more than its receiver's class.
    if (!notesOn(callee).hasTwin || flavor == Flavor.KEEPING || !canBeNamed(callee)) {
      return Closing.NOTHING;
    }
    Set<MethodInfo> methods = new LinkedHashSet<>();
    boolean isRoundabout = false;
    Backtrace stack = new Backtrace(new Throwable());
    for (int frame = 0, seen = 0; frame < stack.size() && seen < MOST_METHODS; frame++) {
      Class<?> type = stack.classAt(frame);
      Twin twin = type.isSynthetic() ? TWINS.get(type).get() : null;
      if (twin == null) {
        continue;
      }
      seen++;
      if (twin.flavor() != flavor || !areNeighbours(callee, twin.method())) {
        isRoundabout = true;
        continue;
      }
      addWithItsCycle(twin, methods);
      if (twin.method() == callee) {
        // A method that comes back to itself through strangers alone has nobody to name.
        boolean namesAny = seen == 1 || methods.size() > 1;
        return new Closing(namesAny ? twinInCycle(callee, methods, flavor) : null, isRoundabout);
      }
    }
    return Closing.NOTHING;
  }

  private static void addWithItsCycle(Twin twin, Set<MethodInfo> methods) {
    if (canBeNamed(twin.method())) {
      methods.add(twin.method());
    }
    Cycle cycle = twin.cycle();
    if (cycle != null && methods.size() + cycle.methods().size() <= MOST_METHODS) {
      methods.addAll(cycle.methods());
    }
  }

  private static @Nullable MethodHandle twinInCycle(
      MethodInfo callee, Set<MethodInfo> methods, Flavor flavor) {
    int cycles = 0;
    Cycle newest = null;
    for (Cycle known : notesOn(callee).cycles) {
      if (known.flavor == flavor) {
        cycles++;
        newest = known.methods().containsAll(methods) ? known : newest;
      }
    }
    if (cycles >= MOST_CYCLES || (newest != null && newest.isUpToDate())) {
      return newest == null ? null : newest.twinOf(callee);
    }
    Cycle cycle = Cycle.generate(methods, flavor);
    if (cycle == null) {
      return null;
    }
    for (MethodInfo method : methods) {
      notesOn(method).cycles.add(cycle);
    }
    return cycle.twinOf(callee);
  }

  static void noteTwin(Class<?> type, MethodInfo method, Flavor flavor, @Nullable Cycle cycle) {
    TWINS.get(type).set(new Twin(method, flavor, cycle));
    notesOn(method).hasTwin = true;
  }

  static List<Route> routesTo(MethodInfo method) {
    return notesOn(method).routes;
  }

  /** Tells whether linking a call of the method would come to nothing but its present twin. */
  static boolean canBeNamed(MethodInfo callee) {
    return !callee.isConstructor()
        && JdkInternals.isInitialized(callee.declaringClass())
        && !Redefinitions.of(callee.declaringClass()).haveBegun()
        && (callee.isAtomic()
            ? callee.readWrappedEntry() == null && !Twins.areEmbedded()
            : Policy.of(callee) == Treatment.TRACK);
  }

  /** Tells whether the twins of two methods have access to each other, and no border between. */
  static boolean areNeighbours(MethodInfo first, MethodInfo second) {
    Class<?> one = first.declaringClass();
    Class<?> other = second.declaringClass();
    return first.owner().sharesPackageWith(other)
        || (one.getModule() == other.getModule() && isOpenToAll(one) && isOpenToAll(other));
  }

  /** Tells whether a class's twins can be public without showing what reflection would not. */
  static boolean isOpenToAll(Class<?> host) {
    return !host.getModule().isNamed() && Provenance.of(host) == Provenance.APPLICATION;
  }

  private static Notes notesOn(MethodInfo method) {
    Map<MethodInfo, Notes> all = NOTES.get(method.declaringClass());
    Notes fresh = new Notes();
    Notes known = all.putIfAbsent(method, fresh);
    return known == null ? fresh : known;
  }
}
