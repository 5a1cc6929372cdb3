package org.tacitstm.agent.internal.link;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.Initializers;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Initializer;
import org.tacitstm.internal.transaction.StackRoom;
import org.tacitstm.internal.transaction.Transactions;

/** Judges a class's initializer for a transaction, and tells the user what went amiss with it. */
record ClassInitializer(Class<?> type) implements Initializer {

  /** Finds the initializers to run before the thread's transaction becomes irrevocable. */
  static final class Foresight implements Supplier<List<Initializer>>, Runnable {
    private final List<Initializer> found = new ArrayList<>();

    @Override
    public List<Initializer> get() {
      try {
        StackRoom.require();
      } catch (StackOverflowError noRoomToLoadClasses) {
        return List.of();
      }
      Foresight look = new Foresight();
      Transactions.current().runOutside(look);
      return look.found;
    }

    @Override
    public void run() {
      for (Class<?> type : ClassesAhead.find()) {
        if (!Initializers.areSelfContained(type)) {
          found.add(new ClassInitializer(type));
        }
      }
    }
  }

  @Override
  public boolean isSelfContained() {
    return Initializers.areSelfContained(type);
  }

  @Override
  public void noteOverlap(Attempt attempt) {
    new KeepingSite(type.getName() + ".<clinit>", type, "a transaction", Remedy.INITIALIZER)
        .beforeChange(attempt);
  }

  @Override
  public void noteGateGivenUp(boolean wasStuck) {
    String subject = "the initializer of " + type.getName();
    if (wasStuck) {
      Log.info(subject + " waited for another thread, so transactions were let run beside it");
    } else {
      Log.warn(
          subject
              + " held up all transactions for ten seconds, so they were let run beside it, and it"
              + " may have raced with them. Initialize the class before they start.");
    }
  }
}
