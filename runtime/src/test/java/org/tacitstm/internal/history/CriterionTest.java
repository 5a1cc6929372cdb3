package org.tacitstm.internal.history;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CriterionTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      textBlock =
          """
          serial,                  true,  true,  1:wx=1 1:commit 2:rx=1 2:commit
          own write,               true,  true,  1:wx=1 1:rx=1 1:wx=2 1:rx=2 1:abort 2:rx=0 2:commit
          reader ordered first,    true,  true,  1:rx=0 2:wx=1 2:commit 1:wy=1 1:commit
          early begin,             true,  true,  2:begin 1:wx=1 1:commit 2:rx=0 2:commit
          pending commit seen,     true,  true,  1:wx=1 1:try 2:rx=1 2:commit
          pending commit unseen,   true,  true,  1:wx=1 1:try 2:rx=0 2:commit
          value restored,          true,  true,  1:rx=0 2:wx=1 2:commit 3:wx=0 3:wy=1 3:commit 1:ry=1 1:commit
          blind writes reordered,  true,  true,  1:wx=1 2:wx=2 1:commit 2:commit 3:rx=1 3:commit
          torn but aborted,        false, true,  1:rx=0 2:wx=1 2:wy=1 2:commit 1:ry=1 1:abort
          torn and running,        false, true,  1:rx=0 2:wx=1 2:wy=1 2:commit 1:ry=1
          unrepeatable read,       false, true,  1:rx=0 2:wx=1 2:commit 1:rx=1 1:abort
          read before the commit,  false, true,  1:wx=1 2:rx=1 1:try 1:commit 2:commit
          aborted on stale value,  false, true,  1:wx=1 1:commit 2:rx=0 2:abort
          aborted disagree,        false, true,  1:wx=1 2:wy=1 1:try 2:try 3:rx=1 4:ry=1 3:ry=0 4:rx=0 3:abort 4:abort
          torn and thrown,         false, false, 1:rx=0 2:wx=1 2:wy=1 2:commit 1:ry=1 1:throw
          torn and committed,      false, false, 1:rx=0 2:wx=1 2:wy=1 2:commit 1:ry=1 1:commit
          lost update,             false, false, 1:rx=0 2:rx=0 1:wx=1 2:wx=2 1:commit 2:commit
          write skew,              false, false, 1:rx=0 2:ry=0 1:wy=1 2:wx=1 1:commit 2:commit
          stale after commit,      false, false, 1:wx=1 1:commit 2:rx=0 2:commit
          own write missed,        false, false, 1:wx=1 1:rx=0 1:commit
          aborted write seen,      false, false, 1:wx=1 1:try 2:rx=1 1:abort 2:commit
          thrown write kept,       false, false, 1:wx=1 1:throw 2:rx=1 2:commit
          overwritten value seen,  false, false, 1:wx=1 1:wx=2 1:commit 2:rx=1 2:commit
          value from nowhere,      false, false, 1:rx=7 1:commit
          cycle of three,          false, false, 1:rx=0 2:ry=0 2:wx=1 3:wy=1 3:commit 1:ry=1 1:commit 2:commit
          cycle through real time, false, false, 2:ry=0 2:wx=1 3:wy=1 3:commit 1:rx=0 1:commit 2:commit
          """)
  void judgesKnownHistories(String name, boolean opaque, boolean serializable, String text) {
    History history = History.parse(text);
    assertEquals(text, history.toString());
    assertEquals(opaque, Criterion.OPACITY.holdsFor(history), "opacity of " + name);
    assertEquals(serializable, Criterion.STRICT_SERIALIZABILITY.holdsFor(history), name);
  }

  @Test
  void refusesAnEventAfterTheEnd() {
    History history = History.parse("1:commit 1:rx=0");
    assertThrows(IllegalArgumentException.class, () -> Criterion.OPACITY.holdsFor(history));
  }
}
