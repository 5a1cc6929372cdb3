package org.tacitstm.internal.log;

import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Objects;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Headers;

/** An attempt's {@link ArrayPage}s in the order of their making, and so by scope. */
final class ArrayPages {
  private static final ArrayPage[] NONE = {};

  /** Those beyond the size are kept for reuse. */
  private ArrayPage[] pages = NONE;

  /** Between transactions, a collection may take them all. */
  private WeakReference<ArrayPage[]> spare = new WeakReference<>(NONE);

  private int size;
  private final HashIndex index = new HashIndex();

  /** By {@link #slotOf}: where the page may be that was last found or opened. */
  private final int[] recent = new int[16];

  @ForceInline
  int size() {
    return size;
  }

  ArrayPage get(int position) {
    return pages[position];
  }

  /** Returns at a glance a scope's page for an element. It may miss one. */
  @ForceInline
  @Nullable ArrayPage findRecent(Object array, int element, int scope) {
    if (size == 0) {
      return null;
    }
    int position = recent[slotOf(array, element)];
    ArrayPage page = position < size ? pages[position] : ArrayPage.NONE;
    return page.covers(array, element) && page.scope == scope ? page : null;
  }

  /** Returns the innermost page that covers an element, if any does. */
  @Nullable ArrayPage find(Object array, int element) {
    if (size == 0) {
      return null;
    }
    while (index.size() < size) {
      ArrayPage page = pages[index.size()];
      index.add(hash(page.array, page.start));
    }
    int position = index.first(hash(array, element));
    while (position != HashIndex.NONE && !pages[position].covers(array, element)) {
      position = index.next(position);
    }
    if (position == HashIndex.NONE) {
      return null;
    }
    recent[slotOf(array, element)] = position;
    return pages[position];
  }

  /** Adds a page that covers an element. */
  ArrayPage open(Object array, int element, int kind, int scope, @Nullable ArrayPage outer) {
    if (size == 0) {
      pages = Objects.requireNonNullElse(spare.get(), NONE);
    }
    if (size == pages.length) {
      ArrayPage[] grown = Arrays.copyOf(pages, Math.max(4, 2 * size));
      Arrays.fill(grown, size, grown.length, ArrayPage.NONE);
      spare = new WeakReference<>(grown);
      pages = grown;
    }
    if (!pages[size].hasRoomFor(array, kind)) {
      pages[size] = new ArrayPage(array, kind);
    }
    pages[size].open(array, element, scope, outer);
    recent[slotOf(array, element)] = size;
    return pages[size++];
  }

  /** Makes the pages from {@code start} on, which are a nested scope's, those of its parent. */
  void mergeInto(int parent, int start) {
    index.truncate(start);
    int kept = start;
    for (int position = start; position < size; position++) {
      ArrayPage page = pages[position];
      if (page.outer != null && page.outer.scope == parent) {
        page.foldInto(page.outer);
      } else {
        page.scope = parent;
        pages[position] = pages[kept];
        pages[kept++] = page;
      }
    }
    truncate(kept);
  }

  void truncate(int newSize) {
    index.truncate(newSize);
    size = newSize;
    if (size == 0) {
      pages = NONE;
    }
  }

  @DontInline // Every driver, and each of its callers, would have a copy.
  void clear() {
    index.clear();
    truncate(0);
  }

  @ForceInline
  private int slotOf(Object array, int element) {
    return (Headers.visibleHash(array) + (element >>> ArrayPage.SHIFT)) & (recent.length - 1);
  }

  private static int hash(Object array, int element) {
    return Headers.hashOf(array) + (element >>> ArrayPage.SHIFT);
  }
}
