package org.tacitstm.samples.words;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The words of one line of a file. */
record Line(Place place, List<String> words) {
  private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}\\p{M}\\p{N}]*");

  record Place(Path file, int number) {
    static final Comparator<Place> ORDER =
        Comparator.comparing(Place::file).thenComparingInt(Place::number);

    @Override
    public String toString() {
      return file + ":" + number;
    }
  }

  static Line of(Path file, int number, String text) {
    List<String> words = WORD.matcher(canonical(text)).results().map(MatchResult::group).toList();
    return new Line(new Place(file, number), words);
  }

  /** Makes letter case, and the way an accent is encoded, irrelevant. */
  static String canonical(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
