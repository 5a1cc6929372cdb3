package org.tacitstm.internal.log;

import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Collector;
import org.tacitstm.internal.memory.Headers;
import org.tacitstm.internal.memory.Unchecked;

/**
 * The objects that an attempt has created. An object's <i>ordinal</i> is the number created before
 * it, and it is <i>local</i> if the innermost scope created it.
 *
 * <p>New objects are listed in an array, and are given consecutive identity hashes. So an object's
 * header says where in the list it would be, and one comparison says whether it is there. Objects
 * that had a hash already go to {@link StrayObjects}. So does the whole list if it would keep too
 * much garbage alive.
 */
public final class NewObjects {
  public static final long ABSENT = -1;

  private static final Object[] NONE = {null};

  /** The list then takes under 1% of the heap, and small objects in it a tenth. */
  private static final int MOST_LISTED =
      Integer.highestOneBit((int) Math.min(Runtime.getRuntime().maxMemory() / 512, 1 << 24));

  private static final int LISTED_PER_HEAP_CHECK = 1 << 8;
  private static final int LONG_ARRAY = 1 << 10;

  /** Long arrays in the list then take about an eighth of the heap at most. */
  private static final long MOST_LISTED_ELEMENTS = Runtime.getRuntime().maxMemory() / 64;

  static {
    Unchecked.initialize();
    int unused = Headers.hashOf(NONE) + new StrayObjects().size();
  }

  /** Null from the size on, and never full. */
  private @Nullable Object[] listed = NONE;

  private int size;

  /** The size at which the next object takes the slow path. */
  private int limit;

  private long seed = Headers.hashOf(this);
  private int firstHash = nextFirstHash();

  /** The ordinal of the first in the list. */
  private long firstOrdinal;

  private long firstLocalOrdinal;
  private int firstLocalIndex;

  /** Where the object is listed whose monitor was last entered. Its header may show no hash. */
  private int lockedIndex;

  private @Nullable StrayObjects strays;

  /** The array that a local string builder was last given. */
  private @Nullable Object builderArray;

  private long collectionAtHeapCheck;
  private long listedElements;
  private final Capacity capacity = new Capacity();

  /** Returns the ordinal that the next object will have. */
  @ForceInline
  public long count() {
    return firstOrdinal + size;
  }

  /** Adds an object that has just been allocated. */
  public void addFresh(Object fresh) {
    int index = size;
    if (index == limit || !Headers.setFirstHash(fresh, firstHash + index)) {
      add(fresh);
      return;
    }
    Unchecked.set(listed, index, fresh);
    size = index + 1;
  }

  @ForceInline
  public void addFreshArray(Object fresh, int length) {
    if (length >= LONG_ARRAY) {
      beforeLongArray(length);
    }
    addFresh(fresh);
  }

  /** Adds any object that no other thread uses, unless it is here already. */
  @DontInline
  public void add(Object object) {
    if (size == limit) {
      makeRoom();
    }
    if (Headers.trySetHash(object, firstHash + size)) {
      listed[size++] = object;
    } else if (ordinalOf(object) == ABSENT) {
      strays().add(object, count());
      listed[size++] = null;
    }
  }

  /**
   * Tells at a glance whether an object is new. It may miss one, which {@link #ordinalOf} finds.
   */
  @ForceInline
  public boolean looksNew(@Nullable Object candidate) {
    return Headers.isListed(candidate, listed, firstHash, 0, size);
  }

  /** Like {@link #looksNew}, for a local object. */
  @ForceInline
  public boolean looksLocal(@Nullable Object candidate) {
    return Headers.isListed(candidate, listed, firstHash, firstLocalIndex, size);
  }

  /** Adds the array that a local string builder has just allocated. */
  @DontInline
  public void addBuilderArray(byte[] fresh) {
    addFreshArray(fresh, fresh.length);
    builderArray = fresh;
  }

  /** Tells by one comparison that an array and its builder are local. It knows only the latest. */
  @ForceInline
  public boolean isLatestBuilderArray(Object array) {
    return array == builderArray;
  }

  @ForceInline
  public long ordinalOf(Object candidate) {
    if (size == 0 && strays == null) {
      return ABSENT;
    }
    int hash = Headers.visibleHash(candidate);
    int index = indexFor(hash);
    if (index < size && Unchecked.get(listed, index) == candidate) {
      return firstOrdinal + index;
    }
    return strays == null && (hash != Headers.UNKNOWN || Headers.isUnhashed(candidate))
        ? ABSENT
        : search(candidate);
  }

  /** Precedes the entering of an object's monitor. Returns whether the object is new. */
  public boolean noteMonitor(Object lock) {
    long ordinal = ordinalOf(lock);
    if (ordinal >= firstOrdinal) {
      lockedIndex = (int) (ordinal - firstOrdinal);
    }
    return ordinal != ABSENT;
  }

  /** Tells at a glance whether an object is the local one whose monitor was last entered. */
  @ForceInline
  public boolean isLockedLocal(Object candidate) {
    return Unchecked.get(listed, lockedIndex) == candidate && lockedIndex >= firstLocalIndex;
  }

  @ForceInline
  public long firstLocalOrdinal() {
    return firstLocalOrdinal;
  }

  /** Makes the objects from that ordinal on the local ones. */
  public void setFirstLocalOrdinal(long ordinal) {
    builderArray = null;
    firstLocalOrdinal = ordinal;
    firstLocalIndex = (int) Math.max(0, ordinal - firstOrdinal);
  }

  @ForceInline
  public void clear() {
    if (size != 0 || strays != null) {
      discard();
    }
  }

  /** Never negative, so that one branch, which the processor can predict, rules out most. */
  @ForceInline
  private int indexFor(int hash) {
    return (hash - firstHash) & Integer.MAX_VALUE;
  }

  @DontInline // Every driver, and each of its callers, would have a copy.
  private void discard() {
    if (strays != null) {
      strays = null;
      firstOrdinal = 0;
    }
    emptyList();
  }

  private void emptyList() {
    lockedIndex = 0;
    Unchecked.clear(listed, 0, size); // Even storage that is given up may be had again.
    if (capacity.isWornOut(listed.length)) {
      listed = NONE;
      limit = 0;
    }
    size = 0;
    listedElements = 0;
    builderArray = null;
    firstHash = nextFirstHash();
  }

  /** Leaves room for a full list below the largest hash. */
  private int nextFirstHash() {
    seed = seed * 6364136223846793005L + 1442695040888963407L; // Knuth's generator.
    return 1 + (int) (((seed >>> Integer.SIZE) * (Integer.MAX_VALUE - MOST_LISTED)) >>> 32);
  }

  @DontInline
  private long search(Object candidate) {
    if (listed[lockedIndex] == candidate) {
      return firstOrdinal + lockedIndex;
    }
    if (Headers.isUnhashed(candidate)) {
      return ABSENT;
    }
    int index = indexFor(System.identityHashCode(candidate));
    if (index < size && listed[index] == candidate) {
      return firstOrdinal + index;
    }
    return strays == null ? ABSENT : strays.ordinalOf(candidate);
  }

  private void makeRoom() {
    if (size >= MOST_LISTED) {
      letGo();
    } else if (size >= LISTED_PER_HEAP_CHECK) {
      checkHeap();
    }
    if (size == listed.length - 1) {
      int length = capacity.grown(size == 0 ? 0 : listed.length);
      @Nullable Object[] grown =
          capacity.recall() instanceof Object[] spare && spare.length >= length
              ? spare
              : new Object[length];
      capacity.remember(grown, grown.length);
      System.arraycopy(listed, 0, grown, 0, size);
      listed = grown;
    }
    limit = Math.min(listed.length - 1, size + LISTED_PER_HEAP_CHECK);
  }

  /** A concurrent collector can run out of room before any collection has shown a crowded heap. */
  @DontInline
  private void beforeLongArray(int length) {
    listedElements += length;
    if (listedElements > MOST_LISTED_ELEMENTS && size != 0) {
      letGo();
    } else {
      checkHeap();
    }
  }

  @DontInline
  private void checkHeap() {
    long collection = Collector.lastCollection();
    if (collection != collectionAtHeapCheck) {
      collectionAtHeapCheck = collection;
      if (Collector.isHeapCrowded()) {
        letGo();
      }
    }
  }

  /** Moves the listed objects to where they are held weakly. */
  private void letGo() {
    StrayObjects weak = strays();
    for (int index = 0; index < size; index++) {
      Object object = listed[index];
      if (object != null) {
        weak.add(object, firstOrdinal + index);
        listed[index] = null;
      }
    }
    long next = count();
    emptyList();
    firstOrdinal = next;
    firstLocalIndex = 0;
  }

  private StrayObjects strays() {
    StrayObjects present = strays != null ? strays : new StrayObjects();
    strays = present;
    return present;
  }
}
