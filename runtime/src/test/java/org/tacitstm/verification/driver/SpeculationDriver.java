package org.tacitstm.verification.driver;

import java.util.List;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.WriteSet;
import org.tacitstm.verification.explorer.Driver;
import org.tacitstm.verification.explorer.Environment;
import org.tacitstm.verification.explorer.Exhaustion;
import org.tacitstm.verification.explorer.Program.Action;
import org.tacitstm.verification.explorer.Program.Operation;
import org.tacitstm.verification.explorer.Program.Transaction;
import org.tacitstm.verification.explorer.Steps;
import org.tacitstm.verification.explorer.Variables;

/** Drives an algorithm through its own interface, with no transaction life cycle around it. */
public final class SpeculationDriver implements Driver {
  private final SpeculatingAlgorithm algorithm;
  private final Variables variables;
  private final int attempts;
  private final boolean warmsUp;

  private SpeculationDriver(
      SpeculatingAlgorithm algorithm, Variables variables, int attempts, boolean warmsUp) {
    this.warmsUp = warmsUp;
    this.algorithm = algorithm;
    this.variables = variables;
    this.attempts = attempts;
  }

  public static Driver.Factory factory(AlgorithmFactory algorithms) {
    return (variables, attempts) ->
        new SpeculationDriver(
            (SpeculatingAlgorithm) algorithms.create(), variables, attempts, false);
  }

  /** The same, but each thread has run an empty transaction, and so leased what it needs. */
  public static Driver.Factory warmedUp(AlgorithmFactory algorithms) {
    return (variables, attempts) ->
        new SpeculationDriver(
            (SpeculatingAlgorithm) algorithms.create(), variables, attempts, true);
  }

  @Override
  public Runnable thread(List<Transaction> transactions) {
    if (!warmsUp) {
      return () -> run(algorithm.newSpeculation(), transactions);
    }
    Speculation speculation = algorithm.newSpeculation();
    speculation.begin(algorithm.gate().awaitFree(), 0);
    speculation.commit();
    speculation.end(true);
    return () -> run(speculation, transactions);
  }

  private void run(Speculation speculation, List<Transaction> transactions) {
    for (Transaction transaction : transactions) {
      Event.Type outcome = Event.Type.ABORT;
      for (int lost = 0; outcome == Event.Type.ABORT && lost < attempts; lost++) {
        if (lost > 0) {
          speculation.pauseAfterLoss(transaction.losses() + lost);
        }
        Steps.beginAttempt(100 * lost + transaction.number());
        outcome =
            transaction.alone()
                ? runAlone(transaction)
                : speculate(speculation, transaction, transaction.losses() + lost);
        Steps.endAttempt(outcome);
      }
    }
  }

  private Event.Type speculate(Speculation speculation, Transaction transaction, int losses) {
    boolean committed = false;
    try {
      speculation.begin(algorithm.gate().awaitFree(), losses);
      for (Operation operation : transaction.operations()) {
        Steps.beginOperation();
        if (operation.action() == Action.THROW) {
          return speculation.isConsistent() ? Event.Type.THROW : Event.Type.ABORT;
        }
        Environment.failAt(operation.failsAt(), true);
        try {
          perform(speculation, operation);
        } catch (Exhaustion caughtByTheUser) {
          // The operation has not happened, and the attempt goes on.
        }
        Environment.failAt(0, false);
      }
      Steps.beginOperation();
      Environment.record(Event.Type.TRY, 0, 0);
      Environment.failAt(transaction.commitFailsAt(), false);
      speculation.commit();
      committed = true;
      return Event.Type.COMMIT;
    } catch (Abort conflict) {
      Environment.aborted(conflict.reason().name());
      return Event.Type.ABORT;
    } catch (Exhaustion inCommit) {
      return Event.Type.ABORT;
    } finally {
      Environment.failAt(0, false);
      speculation.end(committed);
    }
  }

  private void perform(Speculation speculation, Operation operation) {
    Access access = Access.of(operation, variables);
    WriteSet writes = speculation.writes();
    switch (operation.action()) {
      case READ ->
          access.recordRead(
              access.isReference()
                  ? Variables.unbox(speculation.readReference(access.base(), access.offset()))
                  : speculation.read(access.base(), access.offset(), access.kind()));
      case WRITE -> {
        write(speculation, access);
        access.recordWrite();
      }
      case UNDONE_WRITE -> {
        int outerSize = writes.entries().size();
        writes.setScopeStart(outerSize);
        write(speculation, access);
        writes.truncate(outerSize);
        writes.setScopeStart(0);
      }
      default -> throw new IllegalArgumentException(operation + " needs a TransactionDriver");
    }
  }

  private static void write(Speculation speculation, Access access) {
    speculation.write(
        access.base(), access.offset(), access.kind(), access.bits(), access.reference());
  }

  private Event.Type runAlone(Transaction transaction) {
    // The second way is that of a transaction which runs while another is set aside.
    long held =
        transaction.losses() == 0
            ? algorithm.gate().acquire()
            : algorithm.gate().acquireWithin(Long.MAX_VALUE);
    algorithm.awaitCommits();
    LocationLog undo = new LocationLog();
    Event.Type outcome = Event.Type.COMMIT;
    for (Operation operation : transaction.operations()) {
      Steps.beginOperation();
      if (operation.action() == Action.THROW) {
        outcome = Event.Type.THROW;
        for (int entry = undo.size() - 1; entry >= 0; entry--) {
          undo.store(entry);
        }
        break;
      }
      performInPlace(operation, undo);
    }
    if (outcome == Event.Type.COMMIT) {
      Steps.beginOperation();
      Environment.record(Event.Type.TRY, 0, 0);
    }
    algorithm.gate().release(held);
    return outcome;
  }

  private void performInPlace(Operation operation, LocationLog undo) {
    Access access = Access.of(operation, variables);
    if (operation.action() == Action.READ) {
      access.recordRead(access.load());
      return;
    }
    undo.addCurrent(access.base(), access.offset(), access.kind());
    access.store();
    if (operation.action() == Action.UNDONE_WRITE) {
      undo.store(undo.size() - 1);
    } else {
      access.recordWrite();
    }
  }
}
