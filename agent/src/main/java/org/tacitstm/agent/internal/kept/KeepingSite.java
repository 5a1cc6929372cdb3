package org.tacitstm.agent.internal.kept;

import java.lang.StackWalker.StackFrame;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.library.UserFrames;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transaction;

/** A place in the code where a call makes a change in memory that cannot be undone. */
public final class KeepingSite {
  /**
   * A walk of the stack takes many times as long as a short transaction. So a site stops looking
   * for the user's line once it has run this often without a rollback.
   */
  private static final int MOST_IDLE_WALKS = 1000;

  private static final ThreadLocal<Scope> SCOPE = ThreadLocal.withInitial(Scope::new);

  private final String callee;
  private final String description;
  private final Remedy remedy;

  /** Known beforehand if the site is in the user's own code. */
  private final @Nullable Place place;

  /** Needs no lock, since an irrevocable transaction excludes all others that count here. */
  private int idleWalks;

  private record Place(String call, String source) {}

  /** The sites that a thread's current scope has met, so that a loop registers each only once. */
  private static final class Scope implements Runnable {
    final Set<KeepingSite> sites = new HashSet<>();

    /** What each site's last walk in this transaction found, for when it walks no more. */
    final Map<KeepingSite, Place> places = new HashMap<>();

    @Nullable Transaction transaction;
    long[] nesting = {};

    boolean add(KeepingSite site, Transaction current) {
      if (transaction != current) {
        current.afterCommit(this);
        current.afterRollback(this);
      }
      long[] open = current.openScopes();
      if (transaction != current || !Arrays.equals(nesting, open)) {
        sites.clear();
        transaction = current;
        nesting = open;
      }
      return sites.add(site);
    }

    /** Follows the transaction. */
    @Override
    public void run() {
      transaction = null;
      sites.clear();
      places.clear();
    }
  }

  /**
   * Describes a site.
   *
   * @param host the class that makes the call
   * @param location where it does so, as a stack trace would show it if that is known
   */
  public KeepingSite(String callee, Class<?> host, String location, Remedy remedy) {
    this.callee = callee;
    this.remedy = remedy;
    description = callee + ", called from " + location;
    boolean isUsersLine = location.endsWith(")") && UserFrames.isUsers(host);
    place = isUsersLine ? new Place(callee, location) : null;
  }

  /** Makes the transaction irrevocable, for a change that is not worth a warning. */
  public void beforeQuietChange(Attempt attempt) {
    attempt.transaction().beforeEffect(description);
  }

  /** Makes the transaction irrevocable, and has a rollback of the current scope tell the user. */
  public void beforeChange(Attempt attempt) {
    beforeQuietChange(attempt);
    noteChange(attempt);
  }

  /** The same, for a transaction that has been made irrevocable. */
  public void noteChange(Attempt attempt) {
    noteChangeIf(() -> true, attempt);
  }

  /** The same, for changes of which only the end of the transaction shows whether any is left. */
  public void noteChangeIf(BooleanSupplier isLeft, Attempt attempt) {
    Transaction transaction = attempt.transaction();
    Scope scope = SCOPE.get();
    if (scope.add(this, transaction)) {
      if (place == null && idleWalks < MOST_IDLE_WALKS) {
        idleWalks++;
        scope.places.put(this, findOnStack(true));
      }
      Place known = place != null ? place : scope.places.get(this);
      transaction.afterRollback(
          () -> {
            if (isLeft.getAsBoolean()) {
              leftBehind(known);
            }
          });
    }
  }

  private void leftBehind(@Nullable Place known) {
    idleWalks = 0;
    // The line that began the transaction is still on the stack.
    Place found = known != null ? known : findOnStack(false);
    KeptChanges.add(found.call(), found.source(), remedy);
  }

  private Place findOnStack(boolean duringCall) {
    return UserFrames.WALKER.walk(frames -> find(frames.iterator(), duringCall));
  }

  private Place find(Iterator<StackFrame> frames, boolean duringCall) {
    String outermost = callee;
    while (frames.hasNext()) {
      StackFrame frame = frames.next();
      if (UserFrames.isUsers(frame)) {
        String call = outermost.equals(callee) ? callee : callee + " within " + outermost;
        return new Place(call, UserFrames.describe(frame));
      }
      if (duringCall && !UserFrames.isAdded(frame)) {
        outermost = UserFrames.method(frame);
      }
    }
    return new Place(callee, "code outside the application");
  }
}
