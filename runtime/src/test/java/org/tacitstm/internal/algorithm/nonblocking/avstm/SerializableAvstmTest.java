package org.tacitstm.internal.algorithm.nonblocking.avstm;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.history.Criterion;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.verification.explorer.Explorer;
import org.tacitstm.verification.explorer.Result;
import org.tacitstm.verification.explorer.Violation;
import org.tacitstm.verification.sandbox.Fault;

class SerializableAvstmTest extends AvstmExploration {
  SerializableAvstmTest() {
    super(Avstm.Safety.STRICT_SERIALIZABILITY, Criterion.STRICT_SERIALIZABILITY, "avstm-ss");
  }

  /** The quick set leaves a shared slot to the opaque form, whose code for slots is the same. */
  @Override
  protected boolean hasLockTable() {
    return isDeep();
  }

  @Test
  void anInconsistentViewNeitherCommitsNorThrows() {
    for (String ending : new String[] {"", "throw", "wz"}) {
      Result result =
          explorer(4).run("rx ry " + ending + " | wx wy", s -> s.runOperations(1, 1).finish(2));
      assertTrue(result.always("1:rx=0 1:ry=22 1:abort"));
    }
  }

  @Test
  void aLiveReaderGivesWayToAWriter() {
    Result result =
        explorer(4)
            .run("ry wx | wy ; rx", s -> s.runOperations(1, 1).runOperations(2, 3).finish(1));
    assertTrue(result.always("1:commit 3:rx=0 3:abort"));
  }

  @Test
  void catchesAReadOnlyCommitThatIsNotChecked() {
    explorer(4).planting(Fault.skipThrow(SPECULATION + "commit")).catches("rx ry | wx wy");
  }

  @Test
  void aReadOnlyCommitTakesAccountOfACommitUnderWay() {
    assertTrue(readDuringCommit(explorer(4)).always("1:commit 3:rx=0 3:abort"));

    Explorer faulty =
        explorer(4).planting(Fault.skipCall(SPECULATION + "isConsistent", "finishLatest"));
    assertThrows(Violation.class, () -> readDuringCommit(faulty));
  }

  private static Result readDuringCommit(Explorer explorer) {
    return explorer.run(
        "ry wx | wy ; rx",
        script ->
            script
                .runOperations(1, 1)
                .runOperations(2, 3)
                .runUntil(1, step -> step.isIn("publish"))
                .finish(2));
  }

  @Test
  void pollingStopsAnAttemptOnceItsViewIsInconsistent() {
    Settings settings = Settings.parse("avstm-ss,locks=4");
    SpeculatingAlgorithm algorithm = (SpeculatingAlgorithm) Catalogue.create(settings);
    long[] cells = new long[2];
    long first = Layout.elementOffset(Kind.LONG, 0);
    long second = Layout.elementOffset(Kind.LONG, 1);
    Speculation reader = algorithm.newSpeculation();
    Speculation writer = algorithm.newSpeculation();

    reader.begin(0, 0);
    reader.read(cells, first, Kind.LONG);
    writer.begin(0, 0);
    writer.write(cells, first, Kind.LONG, 1, null);
    writer.write(cells, second, Kind.LONG, 1, null);
    writer.commit();
    writer.end(true);
    reader.poll(); // What it has read so far is merely old.
    reader.read(cells, second, Kind.LONG);

    assertThrows(Abort.class, reader::poll);
  }
}
