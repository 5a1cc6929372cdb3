package org.tacitstm.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tacitstm.annotation.Atomic;

/** What was written before a commit, in the transaction or outside it, is seen after it. */
@JCStressTest
@State
@Outcome(id = "-1, -1", expect = ACCEPTABLE, desc = "Not published yet.")
@Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "Published whole.")
@Outcome(expect = FORBIDDEN, desc = "Published without its contents.")
public class Publication {
  private final Cell prepared = new Cell();
  private @Nullable Cell published;

  @Actor
  public void prepareAndPublish() {
    prepared.value = 1;
    publish();
  }

  @Actor
  public void receive(II_Result result) {
    Cell created = poll();
    result.r1 = created == null ? -1 : prepared.value;
    result.r2 = created == null ? -1 : created.value;
  }

  @Atomic
  private void publish() {
    Cell created = new Cell();
    published = created;
    created.value = 2;
  }

  @Atomic
  private @Nullable Cell poll() {
    return published;
  }
}
