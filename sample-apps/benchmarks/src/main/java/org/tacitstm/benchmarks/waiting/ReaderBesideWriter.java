package org.tacitstm.benchmarks.waiting;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** The first client makes slow updates. The others, who alone are measured, read other data. */
public final class ReaderBesideWriter implements Scenario {
  public static final int WRITER_MILLIS = 20;

  private final Guard guard;
  private final boolean irrevocable;
  private final Shard written = new Shard();
  private final Shard read = new Shard();
  private final AtomicLong effects = new AtomicLong();

  public ReaderBesideWriter(Guard guard, boolean irrevocable) {
    this.guard = guard;
    this.irrevocable = irrevocable;
  }

  @Override
  public boolean measures(Client client) {
    return client.number() > 0;
  }

  @Override
  public long step(Client client) {
    if (measures(client)) {
      return guard.call(read, read::updates);
    }
    if (irrevocable) {
      guard.run(written, () -> written.updateCounted(WRITER_MILLIS, effects));
    } else {
      guard.run(written, () -> written.update(WRITER_MILLIS));
    }
    return client.add(1);
  }

  @Override
  public void check(List<Client> clients) {
    long updates = Client.sumOfTallies(clients);
    Invariant.requireEqual(updates, written.updates(), "the updates");
    Invariant.requireEqual(irrevocable ? updates : 0, effects.get(), "the effects");
  }
}
