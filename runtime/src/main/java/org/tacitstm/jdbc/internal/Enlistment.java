package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.Resource;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/** The database transaction of one attempt. Only {@link #cancel} is called by other threads. */
final class Enlistment implements Resource {
  /** The SQL states of a serialization failure or deadlock, and of PostgreSQL's deadlock. */
  private static final Set<String> CONFLICTS = Set.of("40001", "40P01");

  private static final String ROLLED_BACK = "40000";
  private static final String DEADLOCK = "40001";

  /** A call into the driver or the pool. */
  interface DriverCall {
    @Nullable Object run() throws SQLException;
  }

  private final Transaction transaction;
  private final Origin origin;
  private volatile @Nullable BlockingCall running;

  private @Nullable Lease lease;
  private @Nullable Savepoints savepoints;
  private boolean ranStatements;
  private boolean watched;

  /** The user has an object of the driver's, whose calls may fail unseen. */
  private boolean hasUnseenCalls;

  /** The last failure of a call. Some databases then accept nothing but a rollback. */
  private @Nullable SQLException lastFailure;

  /** Why the database's part is known to be lost or wrong, so that nothing may commit. */
  private @Nullable Exception ruin;

  /** A refused {@code rollback()} in a scope that has not been undone since. */
  private @Nullable SQLException owedRollback;

  private Enlistment(Transaction transaction, Origin origin) {
    this.transaction = transaction;
    this.origin = origin;
  }

  /** Returns the current attempt's enlistment, if it has one. */
  static @Nullable Enlistment current() {
    return Transactions.current().resource() instanceof Enlistment own ? own : null;
  }

  /** Returns the current attempt's enlistment, connected to this origin. */
  static Enlistment of(Origin origin) throws SQLException {
    Enlistment enlistment = enlisted(origin);
    if (enlistment.lease == null) {
      // On this thread, since a data source may route by the thread's state.
      enlistment.call(null, () -> enlistment.begin(Holder.of(origin, origin.open()), true));
    }
    return enlistment;
  }

  /** Makes a connection that was opened before the transaction the one that it uses. */
  static Enlistment borrowing(Holder holder) throws SQLException {
    Enlistment enlistment = enlisted(holder.origin);
    if (enlistment.lease != null) {
      throw Refusals.because(
          "A connection that was opened outside the transaction is refused, because the transaction"
              + " already uses another. Get the connection inside the transaction.");
    }
    if (!holder.connection.getAutoCommit()) {
      throw Refusals.because(
          "A connection that is in a database transaction of its own is refused in an atomic call,"
              + " because memory cannot commit with it. Get the connection inside the atomic call"
              + " or, under Spring's @Transactional, use AtomicTransactionManager.");
    }
    enlistment.begin(holder, false);
    return enlistment;
  }

  private static Enlistment enlisted(Origin origin) throws SQLException {
    Transaction transaction = Transactions.current();
    transaction.throwIfDoomed();
    Resource resource = transaction.resource();
    if (resource == null) {
      transaction.prepareToEnlist("AtomicDataSource.getConnection()");
      Enlistment enlistment = new Enlistment(transaction, origin);
      transaction.enlist(enlistment);
      return enlistment;
    }
    if (resource instanceof Enlistment enlistment && enlistment.origin.isSameAs(origin)) {
      return enlistment;
    }
    throw Refusals.because(
        "A second data source is refused in one transaction, because two databases cannot commit as"
            + " one: AtomicDataSource.getConnection on "
            + origin
            + " follows "
            + resource
            + ". Use the second in Stm.afterCommit.");
  }

  private Lease begin(Holder holder, boolean closesAtEnd) throws SQLException {
    Lease begun = Lease.begin(holder, closesAtEnd);
    lease = begun;
    savepoints = new Savepoints(holder.connection, failure -> ruin = failure);
    return begun;
  }

  Lease lease() {
    return Objects.requireNonNull(lease);
  }

  Connection connection() {
    return lease().connection;
  }

  boolean uses(Connection connection) {
    return lease != null && lease.connection == connection;
  }

  boolean hasRunStatements() {
    return ranStatements;
  }

  void expectUnseenCalls() {
    hasUnseenCalls = true;
  }

  /** Precedes a call that may change the database. */
  void beforeStatement() throws SQLException {
    if (ruin != null) {
      throw cannotCommit(ruin);
    }
    ranStatements = true;
    Objects.requireNonNull(savepoints).cover(transaction.openScopes());
  }

  /** Runs a call, and turns a conflict that it meets or that ends it into another attempt. */
  @Nullable Object call(@Nullable Statement cancellable, DriverCall call) throws SQLException {
    BlockingCall blocking = start(cancellable);
    try {
      transaction.throwIfDoomed();
      return call.run();
    } catch (SQLException failure) {
      throw blocking.isDeadlocked() ? deadlock(failure) : noted(failure);
    } finally {
      end(blocking);
      transaction.throwIfDoomed();
    }
  }

  /** Keeps work that the user tried to roll back from committing, even if the refusal is caught. */
  void oweRollback(SQLException refusal) {
    if (owedRollback == null) {
      owedRollback = refusal;
      transaction.onUndo(() -> owedRollback = null);
    }
  }

  @Override
  public void commit() throws SQLException {
    if (lease == null) {
      return;
    }
    Exception obstacle = ruin != null ? ruin : owedRollback;
    if (obstacle != null) {
      throw cannotCommit(obstacle);
    }
    SQLException refusal = lastFailure != null || hasUnseenCalls ? refusalOfStatements() : null;
    if (refusal != null) {
      throw cannotCommit(lastFailure != null ? lastFailure : refusal);
    }
    boolean gaveWaySoFar = !watched;
    BlockingCall commit = start(null);
    try {
      connection().commit();
    } catch (SQLException failure) {
      // After any other failure, the database may have committed.
      if (commit.isDeadlocked() && PostgresDriver.CANCELLED.equals(failure.getSQLState())) {
        throw gaveWaySoFar ? noted(deadlock(failure)) : deadlock(failure);
      }
      throw noted(failure);
    } finally {
      end(commit);
    }
    end().giveBack();
  }

  @Override
  public void rollBack() {
    if (lease != null) {
      end().rollBackAndGiveBack();
    }
  }

  @Override
  public void cancel() {
    BlockingCall call = running;
    if (call != null) {
      call.cancel();
    }
  }

  @Override
  public String toString() {
    return "a connection from " + origin;
  }

  private Lease end() {
    Lease ended = lease();
    lease = null;
    Objects.requireNonNull(savepoints).forget();
    return ended;
  }

  private BlockingCall start(@Nullable Statement cancellable) {
    BlockingCall call = new BlockingCall(origin, lease, cancellable);
    running = call;
    if (!transaction.givesWay()) {
      Watchdog.watch(call);
      watched = true;
    }
    return call;
  }

  private void end(BlockingCall call) {
    call.end();
    if (watched) {
      Watchdog.forget(call);
    }
  }

  private SQLException noted(SQLException failure) {
    lastFailure = failure;
    String state = failure.getSQLState();
    if (state != null && CONFLICTS.contains(state)) {
      // Most databases have now rolled everything back, and would start afresh without a word.
      ruin = failure;
      transaction.loseIfRevocable();
    }
    return failure;
  }

  private SQLException deadlock(SQLException cancellation) {
    SQLException deadlock =
        new SQLTransactionRollbackException(
            "Tacit ended a deadlock: this transaction was waiting for a row or a connection, and it"
                + " seems that a thread which holds that was waiting for this transaction. Do not make"
                + " an atomic call while holding a connection that is no part of it, and do not use the"
                + " rows of a suspended transaction.",
            DEADLOCK,
            cancellation);
    ruin = deadlock;
    return deadlock;
  }

  // After a failed statement, PostgreSQL answers a commit by rolling back, and reports success.
  private @Nullable SQLException refusalOfStatements() {
    try {
      connection().setSavepoint();
      return null;
    } catch (SQLFeatureNotSupportedException unknown) {
      return null;
    } catch (SQLException refused) {
      return refused;
    }
  }

  private static SQLException cannotCommit(Exception cause) {
    return new SQLTransactionRollbackException(
        "The database transaction cannot commit after this failure: " + cause.getMessage(),
        ROLLED_BACK,
        cause);
  }
}
