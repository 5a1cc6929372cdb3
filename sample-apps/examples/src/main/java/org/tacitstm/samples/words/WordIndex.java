package org.tacitstm.samples.words;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.tacitstm.annotation.Atomic;

/** Where each word occurs: an unmodified {@code TreeMap} of {@code ArrayList}s. */
final class WordIndex {
  private final SortedMap<String, List<Line.Place>> places = new TreeMap<>();

  @Atomic
  void addAtomically(Line line) {
    add(line);
  }

  void add(Line line) {
    for (String word : line.words()) {
      places.computeIfAbsent(word, absent -> new ArrayList<>()).add(line.place());
    }
  }

  /** Returns the index with each word's places in order, whatever order they arrived in. */
  SortedMap<String, List<Line.Place>> sorted() {
    places.values().forEach(list -> list.sort(Line.Place.ORDER));
    return places;
  }
}
