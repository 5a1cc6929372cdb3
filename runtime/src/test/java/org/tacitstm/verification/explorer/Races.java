package org.tacitstm.verification.explorer;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Objects;

/**
 * Detects races on the fields and arrays whose accesses are not steps. Where there is none,
 * switching threads at steps alone misses no behaviour. Two accesses race if one is a write, and no
 * chain of stores, and of loads that saw them, leads from one to the other.
 *
 * <p>As in FastTrack (Flanagan and Freund, 2009), a location's shadow holds moments of {@link
 * Clock}: that of its last write in the low bits, and above it those of two readers.
 */
public final class Races {
  private static final int BITS = Clock.MOMENT_BITS;
  private static final int MOMENT = (1 << BITS) - 1;

  /** Null during the set-up, class initializers and the epilogue, which race with nothing. */
  static Worker watched;

  private final Heap heap;
  private Object[] arrays = new Object[16];
  private long[][] shadows = new long[16][];
  private int arrayCount;

  /** Thrown later, since the runtime's handlers would take steps of their own. */
  private Violation first;

  Races(Heap heap) {
    this.heap = heap;
  }

  /** Returns the shadow of a new location. */
  public static long created() {
    return watched == null ? 0 : watched.clock.moment;
  }

  /** Checks a read, and returns the location's next shadow. */
  public static long read(long shadow, String place) {
    Worker worker = watched;
    if (worker == null) {
      return shadow;
    }
    Clock clock = worker.clock;
    int write = (int) shadow & MOMENT;
    if (write != 0 && Clock.threadOf(write) != worker.number) {
      takeOver(worker, write, place);
    }
    int shift = clock.follows((int) (shadow >>> BITS) & MOMENT) ? BITS : 2 * BITS;
    return (shadow & ~((long) MOMENT << shift)) | (long) clock.moment << shift;
  }

  /** Checks a write, and returns the location's next shadow. */
  public static long write(long shadow, String place) {
    Worker worker = watched;
    if (worker == null) {
      return shadow;
    }
    int write = (int) shadow & MOMENT;
    if (Clock.threadOf(write) != worker.number) {
      worker.hasPublished = true;
      takeOver(worker, write, place);
    }
    requireOrder(worker, (int) (shadow >>> BITS) & MOMENT, place);
    requireOrder(worker, (int) (shadow >>> (2 * BITS)), place);
    return worker.clock.moment;
  }

  public static void readElement(Object array, int index, String place) {
    long[] shadow = shadowOf(array, index);
    if (shadow != null) {
      followSteps(array, index, place);
      shadow[index] = read(shadow[index], place);
    }
  }

  public static void writeElement(Object array, int index, String place) {
    long[] shadow = shadowOf(array, index);
    if (shadow != null) {
      followSteps(array, index, place);
      shadow[index] = write(shadow[index], place);
    }
  }

  /** Faulty code must end in a violation, and not corrupt the JVM. */
  public static void requireIndex(Object array, int index) {
    Objects.checkIndex(index, Array.getLength(array));
  }

  public static void writeStatic(String place) {
    if (watched != null) {
      Machine.current.races.report(place + " is static, and so would outlive its execution");
    }
  }

  void requireNone() {
    if (first != null) {
      throw first;
    }
  }

  /** Checks a plain access to an element that steps may have stored to. */
  private static void followSteps(Object array, int index, String place) {
    Clock store = Machine.current.heap.lastStoreTo(array, index);
    if (store != null && Clock.threadOf(store.moment) != watched.number) {
      takeOver(watched, store.moment, place);
    }
  }

  // The value is no step's result, so its origin has to become part of the thread's state.
  private static void takeOver(Worker worker, int write, String place) {
    worker.observe(write);
    requireOrder(worker, write, place);
  }

  private static void requireOrder(Worker worker, int earlier, String place) {
    if (!worker.clock.follows(earlier)) {
      Machine.current.races.reportRace(Clock.threadOf(earlier), worker.number, place);
    }
  }

  private void reportRace(int earlier, int later, String place) {
    report(
        String.format(
            "threads %d and %d race on %s, whose accesses are not steps:"
                + " go through Memory, or list the field in Fields.RACY_BY_DESIGN",
            earlier, later, place));
  }

  private void report(String message) {
    if (first == null) {
      first = new Violation(message, new Throwable("the access"));
    }
  }

  /** Returns null if the access is not watched, or is about to throw. */
  private static long[] shadowOf(Object array, int index) {
    if (watched == null || array == null) {
      return null;
    }
    long[] shadow = Machine.current.races.shadowOf(array);
    return index >= 0 && index < shadow.length ? shadow : null;
  }

  private long[] shadowOf(Object array) {
    for (int i = arrayCount - 1; i >= 0; i--) {
      if (arrays[i] == array) {
        return shadows[i];
      }
    }
    if (arrayCount == arrays.length) {
      arrays = Arrays.copyOf(arrays, 2 * arrayCount);
      shadows = Arrays.copyOf(shadows, 2 * arrayCount);
    }
    long[] shadow = new long[Array.getLength(array)];
    Arrays.fill(shadow, heap.birthOf(array));
    arrays[arrayCount] = array;
    shadows[arrayCount++] = shadow;
    return shadow;
  }
}
