package org.tacitstm.internal.log;

import java.lang.reflect.Array;
import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * The old values of what an attempt has written in place, by nested scope.
 *
 * <p>A store appends an entry without looking for an earlier one, and a long log drops its repeats
 * when it fills. Where an array is written densely, an {@link ArrayPage} takes over. From then on
 * no entry is made for its elements, so pages are restored first, and entries after them.
 */
public final class UndoLog {
  /** About how many elements can be copied in the time that one entry takes. */
  private static final int ELEMENTS_PER_ENTRY = 16;

  /** A shorter range gets an entry for each element. */
  public static final int SHORTEST_COPIED_RANGE = 32;

  private static final int RECENT_ENTRIES = 16;
  private static final int MARKS_PER_SCOPE = 3;
  private static final int ENTRIES = 0;
  private static final int PAGES = 1;
  private static final int CREATED = 2;
  private static final LocationTest[] NO_TESTS = {};

  private final LocationLog entries = new LocationLog();
  private final ArrayPages pages = new ArrayPages();
  private final NewObjects created;

  /** For each scope, the outermost too, what there was of each kind when it began. */
  private long[] marks = new long[MARKS_PER_SCOPE];

  private int scope;
  private int elementStores;

  /** How many entries the last search for repeats left, in this transaction or an earlier one. */
  private int lastDistinct;

  /** The locations that are not restored by the scopes up to {@link #lastSparingScope}. */
  private LocationTest[] spared = NO_TESTS;

  private int lastSparingScope;
  private int shrinkings;

  public UndoLog(NewObjects created) {
    this.created = created;
  }

  @ForceInline
  public boolean isEmpty() {
    return entries.size() == 0 && pages.size() == 0;
  }

  /** Returns about how many locations it holds. */
  public long size() {
    long size = entries.size();
    for (int position = 0; position < pages.size(); position++) {
      size += pages.get(position).countWritten();
    }
    return size;
  }

  /** Returns a number that tends to change with each write, and is cheap to find. */
  public int records() {
    return entries.size() + pages.size();
  }

  /** Precedes a store to a field. */
  @ForceInline
  public void saveField(Object base, long offset, int kind) {
    if (kind == Kind.REFERENCE) {
      addReference(base, offset, Memory.loadReference(base, offset));
    } else {
      add(base, LocationLog.place(offset, kind), Memory.load(base, offset, kind));
    }
  }

  /** Notes the old value of a primitive field. */
  @ForceInline
  public void add(Object base, long place, long oldBits) {
    if (entries.isFull()) {
      makeRoomAndAdd(base, place, oldBits);
    } else {
      entries.add(base, place, oldBits);
    }
  }

  @ForceInline
  public void addReference(Object base, long offset, @Nullable Object oldValue) {
    if (entries.isFull()) {
      makeRoomAndAddReference(base, offset, oldValue);
    } else {
      entries.addReference(base, offset, oldValue);
    }
  }

  /** Precedes a store to a field or an element. */
  public void save(Object base, long offset, int kind) {
    if (base.getClass().isArray()) {
      ArrayPage unused = saveElement(base, Layout.elementIndex(kind, offset), kind);
    } else {
      append(base, offset, kind);
    }
  }

  /** Precedes a store to an element. Returns a page of this scope that may serve for the next. */
  @ForceInline
  public ArrayPage saveElement(Object array, int index, int kind) {
    ArrayPage page = pages.findRecent(array, index, scope);
    if (page != null) {
      page.save(index, kind);
      return page;
    }
    if (pages.size() != 0 || entries.size() >= 2 * RECENT_ENTRIES) {
      return saveElementSlowPath(array, index, kind);
    }
    append(array, Layout.elementOffset(kind, index), kind);
    return ArrayPage.NONE;
  }

  /** Precedes stores to all elements from {@code from} up to {@code to}. */
  public void saveRange(Object array, int from, int to, int kind) {
    for (int index = from, end; index < to; index = end) {
      end = (int) Math.min(to, (index | (ArrayPage.LENGTH - 1)) + 1L);
      int span = Math.min(Array.getLength(array), ArrayPage.LENGTH);
      boolean dense = end - index >= Math.max(SHORTEST_COPIED_RANGE, span / ELEMENTS_PER_ENTRY);
      boolean mayRepeat = entries.size() >= span && span >= SHORTEST_COPIED_RANGE;
      ArrayPage page = pageFor(array, index, kind, dense || mayRepeat);
      if (page != null) {
        page.saveRange(index, end);
      } else {
        for (int element = index; element < end; element++) {
          append(array, Layout.elementOffset(kind, element), kind);
        }
      }
    }
  }

  public void beginScope() {
    int next = (scope + 1) * MARKS_PER_SCOPE;
    if (next == marks.length) {
      marks = Arrays.copyOf(marks, 2 * next);
    }
    marks[next + ENTRIES] = entries.size();
    marks[next + PAGES] = pages.size();
    marks[next + CREATED] = created.count();
    setScope(scope + 1);
  }

  /** Makes the innermost scope part of its parent. */
  public void mergeScope() {
    if (pages.size() != 0) {
      pages.mergeInto(scope - 1, (int) mark(scope, PAGES));
    }
    if (lastSparingScope == scope) {
      lastSparingScope--;
    }
    setScope(scope - 1);
  }

  /**
   * Restores what the innermost scope wrote, and forgets it. Objects that the scope created keep
   * their contents, since an exception may carry them out.
   */
  public void restoreScope() {
    restoreFrom(scope);
    entries.truncate((int) mark(scope, ENTRIES));
    shrinkings++;
    pages.truncate((int) mark(scope, PAGES));
    setScope(scope);
  }

  /** Restores what all scopes wrote. They stay open, and empty. */
  public void restoreAll() {
    restoreFrom(0);
    clear();
    for (int nested = 1; nested <= scope; nested++) {
      marks[nested * MARKS_PER_SCOPE + ENTRIES] = 0;
      marks[nested * MARKS_PER_SCOPE + PAGES] = 0;
    }
  }

  /** Shows each location that has been written, perhaps more than once. */
  public void visitLocations(LocationVisitor visitor) {
    for (int entry = 0; entry < entries.size(); entry++) {
      visitor.visit(entries.base(entry), entries.offset(entry));
    }
    for (int position = 0; position < pages.size(); position++) {
      pages.get(position).visitWritten(visitor);
    }
  }

  @ForceInline
  public long position() {
    return (long) shrinkings << Integer.SIZE | entries.size();
  }

  private boolean hasOnlyGrownSince(long position) {
    return position >> Integer.SIZE == shrinkings;
  }

  /** Shows at least the fields that have been written since a {@link #position}. */
  public void visitEntriesSince(long position, LocationVisitor visitor) {
    int first = hasOnlyGrownSince(position) ? (int) position : 0;
    for (int entry = first; entry < entries.size(); entry++) {
      visitor.visit(entries.base(entry), entries.offset(entry));
    }
  }

  /** Returns each location that has been written, with the value that it holds now. */
  public LocationLog presentValues() {
    LocationLog values = entries.copy();
    values.refresh(0);
    for (int position = 0; position < pages.size(); position++) {
      pages.get(position).addPresentValues(values);
    }
    return values;
  }

  /** Returns the old values of fields, and of the elements that no page holds. */
  public LocationLog oldValuesOutsidePages() {
    return entries.copy();
  }

  /** Keeps the scopes that are open now from restoring these locations. An array is a whole. */
  public void spare(LocationTest locations) {
    if (!Arrays.asList(spared).contains(locations)) {
      spared = Arrays.copyOf(spared, spared.length + 1);
      spared[spared.length - 1] = locations;
    }
    lastSparingScope = scope;
  }

  public void spareNothing() {
    spared = NO_TESTS;
    lastSparingScope = 0;
  }

  /** Tells whether undoing a scope, counted from 0, leaves a location as it is. */
  public boolean spares(Object base, long offset, int undoneScope) {
    if (undoneScope <= lastSparingScope) {
      for (LocationTest locations : spared) {
        if (locations.test(base, offset)) {
          return true;
        }
      }
    }
    return false;
  }

  @ForceInline
  public void clear() {
    entries.clear();
    if (pages.size() != 0) {
      pages.clear();
    }
  }

  private void restoreFrom(int outermost) {
    long firstKept = mark(outermost, CREATED);
    for (int position = pages.size() - 1; position >= mark(outermost, PAGES); position--) {
      Object array = pages.get(position).array;
      if (created.ordinalOf(array) < firstKept && !spares(array, 0, outermost)) {
        pages.get(position).restore();
      }
    }
    for (int entry = entries.size() - 1; entry >= mark(outermost, ENTRIES); entry--) {
      Object base = entries.base(entry);
      if (created.ordinalOf(base) < firstKept && !spares(base, entries.offset(entry), outermost)) {
        entries.store(entry);
      }
    }
  }

  private void setScope(int innermost) {
    created.setFirstLocalOrdinal(mark(innermost, CREATED));
    scope = innermost;
  }

  private long mark(int ofScope, int kind) {
    return marks[ofScope * MARKS_PER_SCOPE + kind];
  }

  @ForceInline
  private void append(Object base, long offset, int kind) {
    if (entries.isFull()) {
      makeRoom();
    }
    entries.addCurrent(base, offset, kind);
  }

  @DontInline
  private ArrayPage saveElementSlowPath(Object array, int index, int kind) {
    ArrayPage page = pageFor(array, index, kind, false);
    if (page == null) {
      append(array, Layout.elementOffset(kind, index), kind);
      return ArrayPage.NONE;
    }
    page.save(index, kind);
    return page;
  }

  /** Returns this scope's page for an element, if one would pay or an outer scope has one. */
  private @Nullable ArrayPage pageFor(Object array, int index, int kind, boolean surelyPays) {
    ArrayPage page = pages.find(array, index);
    if (page == null ? surelyPays || looksDense(array, index, kind) : page.scope != scope) {
      return pages.open(array, index, kind, scope, page);
    }
    return page;
  }

  /** Looks, at every eighth store, whether recent entries suggest that a page would pay. */
  private boolean looksDense(Object array, int index, int kind) {
    int size = entries.size();
    if ((++elementStores & 7) != 0) {
      return false;
    }
    int length = Array.getLength(array);
    if (size < Math.min(length, ArrayPage.LENGTH) / ELEMENTS_PER_ENTRY) {
      return false;
    }
    boolean anyPageWillDo = size >= length / ELEMENTS_PER_ENTRY;
    int near = 0;
    for (int entry = Math.max(0, size - RECENT_ENTRIES); entry < size; entry++) {
      if (entries.base(entry) == array
          && (anyPageWillDo
              || (Layout.elementIndex(kind, entries.offset(entry)) ^ index) < ArrayPage.LENGTH)) {
        near++;
      }
    }
    return near >= RECENT_ENTRIES / 4;
  }

  // These two finish the append, so that the usual one keeps no value alive across a call.
  @DontInline
  private void makeRoomAndAdd(Object base, long place, long oldBits) {
    makeRoom();
    entries.add(base, place, oldBits);
  }

  @DontInline
  private void makeRoomAndAddReference(Object base, long offset, @Nullable Object oldValue) {
    makeRoom();
    entries.addReference(base, offset, oldValue);
  }

  @DontInline
  private void makeRoom() {
    int full = entries.size();
    if (full >= Repeats.FEWEST_ENTRIES && full > 2 * lastDistinct) {
      compact();
      lastDistinct = entries.size();
    }
    if (entries.size() >= full / 2) {
      entries.grow();
    }
  }

  /** Keeps each scope's oldest entry for each location, unless the scope created the object. */
  private void compact() {
    boolean[] needed = new boolean[entries.size()];
    long[] newMarks = marks.clone();
    int kept = 0;
    for (int each = 0; each <= scope; each++) {
      int start = (int) mark(each, ENTRIES);
      int end = each == scope ? needed.length : (int) mark(each + 1, ENTRIES);
      Repeats repeats = new Repeats(entries, start, end);
      newMarks[each * MARKS_PER_SCOPE + ENTRIES] = kept;
      for (int entry = start; entry < end; entry++) {
        needed[entry] =
            !repeats.contains(entry - start)
                && created.ordinalOf(entries.base(entry)) < mark(each, CREATED);
        kept += needed[entry] ? 1 : 0;
      }
    }
    entries.retain(needed);
    shrinkings++;
    marks = newMarks;
  }
}
