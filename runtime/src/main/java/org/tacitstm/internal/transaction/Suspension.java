package org.tacitstm.internal.transaction;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/**
 * A transaction that runs alone, while its thread runs other code apart from it. That code sees the
 * transaction's writes, and its own atomic calls commit for good. So they must leave alone what the
 * suspended transaction has written, whose rollback would undo a part of their work.
 */
final class Suspension {
  private final String call;
  private final Attempt attempt;
  private final @Nullable Suspension enclosing;
  private final Overlap overlap;

  /** The offsets that the suspended transaction has written in each object, once needed. */
  private @Nullable IdentityHashMap<Object, Set<Long>> written;

  Suspension(String call, Attempt attempt, @Nullable Suspension enclosing) {
    this.call = call;
    this.attempt = attempt;
    this.enclosing = enclosing;
    overlap = Overlap.withSharedWrites(attempt);
  }

  /** Precedes the commit of a transaction that runs apart. */
  void refuseClashWith(Attempt inner) {
    if (inner.undo.isEmpty()) {
      return;
    }
    List<String> clashes = new ArrayList<>();
    inner.undo.visitLocations(
        (base, offset) -> {
          Set<Long> offsets = written().get(base);
          // A collection's fields hold together, even those that only one of the two has written.
          if (offsets != null && (offsets.contains(offset) || isJdkCollection(base))) {
            clashes.add(describe(base, offset));
          }
        });
    // One that replaces an array, as a list does to grow, has copied the uncommitted elements.
    LocationLog replaced = inner.undo.oldValuesOutsidePages();
    for (int entry = 0; entry < replaced.size(); entry++) {
      Object old = replaced.kind(entry) == Kind.REFERENCE ? replaced.reference(entry) : null;
      if (old != null && Overlap.isPlain(old.getClass()) && written().containsKey(old)) {
        clashes.add(describe(replaced.base(entry), replaced.offset(entry)));
      }
    }
    if (!clashes.isEmpty()) {
      throw new IllegalStateException(
          call
              + " is refused, because it changes data that the transaction around it has changed"
              + " too, so neither could be undone without the other: "
              + String.join(", ", clashes.stream().distinct().limit(3).toList())
              + ". Give it data of its own, or make the call after that transaction.");
    }
    if (enclosing != null) {
      enclosing.refuseClashWith(inner);
    }
  }

  /** Follows the code. Returns whether it has made a rollback keep some of the attempt's writes. */
  boolean spareWhatOrdinaryCodeChanged() {
    Predicate<Object> spared = overlap.toSpare();
    if (spared != null) {
      attempt.undo.spare((base, offset) -> spared.test(base));
    }
    return spared != null;
  }

  private IdentityHashMap<Object, Set<Long>> written() {
    if (written == null) {
      written = new IdentityHashMap<>();
      LocationLog locations = overlap.locations();
      for (int entry = 0; entry < locations.size(); entry++) {
        written
            .computeIfAbsent(locations.base(entry), base -> new HashSet<>())
            .add(locations.offset(entry));
      }
    }
    return written;
  }

  private static boolean isJdkCollection(Object object) {
    return (object instanceof Collection || object instanceof Map)
        && Overlap.isPlain(object.getClass());
  }

  private static String describe(Object base, long offset) {
    boolean isStatic = base instanceof Class;
    Class<?> type = base instanceof Class<?> statics ? statics : base.getClass();
    for (Class<?> owner = type;
        owner != null && !Overlap.isPlain(type);
        owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers()) == isStatic
            && Layout.fieldOffset(owner, field.getName()) == offset) {
          return owner.getName() + "." + field.getName();
        }
      }
    }
    return "a " + type.getTypeName();
  }
}
