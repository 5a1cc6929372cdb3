package org.tacitstm.agent.internal.link;

import java.io.Closeable;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.library.UserFrames;
import org.tacitstm.internal.memory.Backtrace;

/**
 * The frames between an effect and the application's code, by the names of their classes.
 *
 * @param innermost those beneath the last frame of a library, and the effect's own class
 * @param isQuiet whether a rollback leaves the effect behind with no warning
 */
record EffectPath(Set<String> classes, Set<String> innermost, boolean isQuiet) {
  private static final ClassValue<Provenance> OF_FRAMES =
      new ClassValue<>() {
        @Override
        protected Provenance computeValue(Class<?> type) {
          return UserFrames.isTacits(type.getName())
              ? Provenance.PLATFORM
              : Provenance.of(UserFrames.original(type));
        }
      };

  static EffectPath onStack(Class<?> callee, boolean isQuiet) {
    Set<String> classes = new HashSet<>();
    Set<String> innermost = new HashSet<>(Set.of(callee.getName()));
    boolean isBeneathLibraries = true;
    Backtrace stack = new Backtrace(new Throwable());
    for (int frame = 0; frame < stack.size(); frame++) {
      Class<?> type = stack.classAt(frame);
      Provenance provenance = OF_FRAMES.get(type);
      if (provenance == Provenance.APPLICATION) {
        break;
      }
      isBeneathLibraries &= provenance == Provenance.PLATFORM;
      classes.add(type.getName());
      if (isBeneathLibraries) {
        innermost.add(type.getName());
      }
    }
    return new EffectPath(classes, innermost, isQuiet);
  }

  boolean leadsThrough(Class<?> type) {
    return isAmong(classes, type);
  }

  /** Tells whether the effect seems to be the input or output of this very object. */
  boolean endsInStream(Object object) {
    return (object instanceof Closeable || object instanceof Iterator)
        && isAmong(innermost, object.getClass());
  }

  private static boolean isAmong(Set<String> names, Class<?> type) {
    for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
      if (names.contains(each.getName())) {
        return true;
      }
    }
    return false;
  }
}
