package org.tacitstm.internal.transaction;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * Finds out whether ordinary code, such as an initializer, changes what an irrevocable attempt has
 * written. Undoing such writes would undo half of that code's work, so a rollback has to spare
 * them. If they all lie within collections of the JDK, it spares those. The bounds of any other
 * structure are unknown, so then it spares everything.
 */
final class Overlap {
  private final LocationLog watched;

  /** For each entry, the shared object whose undoing would lose a change to it. */
  private final List<Object> owners = new ArrayList<>();

  /** Precedes the code. */
  Overlap(Attempt attempt) {
    this(attempt, attempt.undo.presentValues());
  }

  private Overlap(Attempt attempt, LocationLog written) {
    watched = written;
    for (int entry = 0; entry < watched.size(); entry++) {
      owners.add(watched.base(entry));
    }
    // A rollback drops a new part, such as a list's larger array, with all that was put there.
    Set<Object> seen = identitySet();
    for (int entry = 0; entry < watched.size(); entry++) {
      Object part = referenceAt(watched, entry);
      if (part != null && attempt.isNew(part) && seen.add(part)) {
        addLocations(part, watched);
        while (owners.size() < watched.size()) {
          owners.add(owners.get(entry));
        }
      }
    }
  }

  /** For code that is handed the attempt's new objects, and may change them. */
  static Overlap withSharedWrites(Attempt attempt) {
    LocationLog all = attempt.undo.presentValues();
    LocationLog shared = new LocationLog();
    for (int entry = 0; entry < all.size(); entry++) {
      if (!attempt.isNew(all.base(entry))) {
        shared.addCurrent(all.base(entry), all.offset(entry), all.kind(entry));
      }
    }
    return new Overlap(attempt, shared);
  }

  /** Returns the locations that a rollback would restore or drop. */
  LocationLog locations() {
    return watched;
  }

  /** Follows the code. Returns the objects to spare, or null if it changed none. */
  @Nullable Predicate<Object> toSpare() {
    Set<Object> changed = changed();
    if (changed.isEmpty()) {
      return null;
    }
    Set<Object> parts = partsOfCollectionsAmong(changed);
    return parts.containsAll(changed) ? parts::contains : any -> true;
  }

  /** Follows the code. Returns the JDK's collections that it changed, with their parts. */
  Set<Object> changedCollections() {
    return partsOfCollectionsAmong(changed());
  }

  private Set<Object> changed() {
    Set<Object> changed = identitySet();
    for (int entry = 0; entry < watched.size(); entry++) {
      if (!holds(entry)) {
        changed.add(owners.get(entry));
      }
    }
    return changed;
  }

  private static Set<Object> partsOfCollectionsAmong(Set<Object> changed) {
    Set<Object> parts = identitySet();
    for (Object owner : changed) {
      if ((owner instanceof Collection || owner instanceof Map) && isPlain(owner.getClass())) {
        addParts(owner, parts);
      }
    }
    return parts;
  }

  private boolean holds(int entry) {
    Object base = watched.base(entry);
    return watched.kind(entry) == Kind.REFERENCE
        ? Memory.loadReference(base, watched.offset(entry)) == watched.reference(entry)
        : Memory.load(base, watched.offset(entry), watched.kind(entry)) == watched.bits(entry);
  }

  private static void addParts(Object collection, Set<Object> parts) {
    Deque<Object> open = new ArrayDeque<>(List.of(collection));
    while (!open.isEmpty()) {
      Object part = open.remove();
      if (isPlain(part.getClass()) && parts.add(part)) {
        LocationLog locations = new LocationLog();
        addLocations(part, locations);
        for (int entry = 0; entry < locations.size(); entry++) {
          Object next = referenceAt(locations, entry);
          if (next != null) {
            open.add(next);
          }
        }
      }
    }
  }

  private static void addLocations(Object object, LocationLog log) {
    Class<?> type = object.getClass();
    if (type.isArray()) {
      int kind = Kind.of(type.getComponentType());
      for (int index = 0; index < Array.getLength(object); index++) {
        log.addCurrent(object, Layout.elementOffset(kind, index), kind);
      }
    } else if (isPlain(type)) {
      for (; type != null; type = type.getSuperclass()) {
        for (Field field : type.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())) {
            long offset = Layout.fieldOffset(type, field.getName());
            log.addCurrent(object, offset, Kind.of(field.getType()));
          }
        }
      }
    }
  }

  /** Tells whether a class is of those that the JDK's plain collections are made of. */
  static boolean isPlain(Class<?> type) {
    return type.isArray() || (type.getPackageName().equals("java.util") && !type.isHidden());
  }

  private static @Nullable Object referenceAt(LocationLog log, int entry) {
    return log.kind(entry) == Kind.REFERENCE ? log.reference(entry) : null;
  }

  private static Set<Object> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }
}
