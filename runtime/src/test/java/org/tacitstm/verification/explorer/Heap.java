package org.tacitstm.verification.explorer;

import java.lang.reflect.Array;
import java.util.Arrays;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/** The objects and locations of one execution, with a running hash of their contents. */
final class Heap {
  /** An object's name is its creator's number above this many bits of ordinal. */
  private static final int ORDINAL_BITS = 16;

  private static final int CREATORS = 16;
  private static final int BUCKETS = 64;

  private final int variables;
  private final int[] created = new int[CREATORS];
  private Object[] objects = new Object[64];
  private int[] names = new int[64];
  private long[] births = new long[64];
  private int objectCount;
  private final Cell[] cells = new Cell[BUCKETS];
  private long hash;

  Heap(Variables data, int variables) {
    this.variables = variables;
    for (int variable = 0; variable < variables; variable++) {
      add(data.base(variable), 0);
    }
  }

  /** Names a new object; creator 0 is the set-up. */
  void add(Object object, int creator) {
    if (objectCount == objects.length) {
      objects = Arrays.copyOf(objects, 2 * objectCount);
      names = Arrays.copyOf(names, 2 * objectCount);
      births = Arrays.copyOf(births, 2 * objectCount);
    }
    births[objectCount] = Races.created();
    objects[objectCount] = object;
    names[objectCount++] = creator << ORDINAL_BITS | created[creator]++;
  }

  /** Returns an object's name, which is negative if it was not created in this execution. */
  int nameOf(Object object) {
    for (int i = 0; i < objectCount; i++) {
      if (objects[i] == object) {
        return names[i];
      }
    }
    return ~System.identityHashCode(object);
  }

  /** Returns the shadow that {@link Races} gives the locations of an object as it is created. */
  long birthOf(Object object) {
    for (int i = objectCount - 1; i >= 0; i--) {
      if (objects[i] == object) {
        return births[i];
      }
    }
    return 0;
  }

  long contentOf(Object reference) {
    return reference == null || reference instanceof Long
        ? Variables.unbox(reference)
        : Fingerprints.mix(0, nameOf(reference));
  }

  Cell cell(Object base, long offset, int kind) {
    Cell cell = find(base, offset);
    return cell != null ? cell : addCell(base, offset, kind);
  }

  /** Returns the clock of the last step that stored to an element, or null. */
  Clock lastStoreTo(Object array, int index) {
    int kind =
        array instanceof Object[] ? Kind.REFERENCE : Kind.of(array.getClass().componentType());
    Cell cell = find(array, Layout.elementOffset(kind, index));
    return cell == null ? null : cell.lastStore;
  }

  private Cell find(Object base, long offset) {
    Cell cell = cells[bucketOf(offset)];
    while (cell != null && (cell.base != base || cell.offset != offset)) {
      cell = cell.next;
    }
    return cell;
  }

  // By offset alone, since a first identity hash costs more than the whole search.
  private static int bucketOf(long offset) {
    return (int) (offset / Integer.BYTES) & (BUCKETS - 1);
  }

  private Cell addCell(Object base, long offset, int kind) {
    requireInside(base, offset, kind);
    int bucket = bucketOf(offset);
    Cell cell = new Cell(base, offset, kind, nameOf(base), cells[bucket]);
    if (kind == Kind.REFERENCE) {
      cell.reference = Memory.loadReference(base, offset);
      cell.content = contentOf(cell.reference);
    } else {
      cell.content = Memory.load(base, offset, kind);
    }
    cells[bucket] = cell;
    return cell;
  }

  void write(Cell cell, long content, Object reference, Clock clock) {
    cell.lastStore = clock;
    hash ^= Fingerprints.mix(cell.name, cell.content) ^ Fingerprints.mix(cell.name, content);
    cell.content = content;
    cell.reference = reference;
    show(cell, content, reference);
  }

  /** Changes what a plain load of the location finds, but not what a step does. */
  static void show(Cell cell, long content, Object reference) {
    if (cell.kind == Kind.REFERENCE) {
      Memory.storeReference(cell.base, cell.offset, reference);
    } else {
      Memory.store(cell.base, cell.offset, cell.kind, content);
    }
  }

  long hash() {
    return hash;
  }

  boolean isVariable(Cell cell) {
    return cell.baseName >= 0 && cell.baseName < variables;
  }

  String describe(Cell cell) {
    return isVariable(cell) ? Event.nameOf(cell.baseName) : describe(cell.base) + "+" + cell.offset;
  }

  String describe(Object object) {
    return object == null || object instanceof Long || object instanceof Enum
        ? String.valueOf(object)
        : object.getClass().getSimpleName() + "#" + Integer.toHexString(nameOf(object));
  }

  /** Faulty code must end in a violation, and not corrupt the JVM. */
  private static void requireInside(Object base, long offset, int kind) {
    Class<?> element = base.getClass().getComponentType();
    if (element != null) {
      int actual = Kind.of(element);
      if ((kind == Kind.REFERENCE) != (actual == Kind.REFERENCE)
          || offset < Layout.elementOffset(actual, 0)
          || offset >= Layout.elementOffset(actual, Array.getLength(base))) {
        throw new IllegalArgumentException("an access that does not fit its array");
      }
    }
  }
}
