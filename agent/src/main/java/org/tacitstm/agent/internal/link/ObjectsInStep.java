package org.tacitstm.agent.internal.link;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.internal.log.LocationTest;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The objects that have to stay in step with an irrevocable transaction's effects: one call on each
 * has both changed it and led to an effect, or has changed it for good. A rollback spares all that
 * they own.
 *
 * <p>What they own may be large, so it is only looked for if there is a rollback.
 */
final class ObjectsInStep implements LocationTest {
  /** For each object that was called, or class for its static fields, what those calls wrote. */
  private final IdentityHashMap<Object, Calls> called = new IdentityHashMap<>();

  private final Set<KeepingSite> sitesSpared = new HashSet<>();
  private long @Nullable [] sparingScopes;
  private @Nullable Set<Object> spared;

  private static final class Calls {
    final Set<Object> written = Ownership.identitySet();
    final Set<KeepingSite> sites = new HashSet<>();
  }

  /**
   * Follows a call that led to an effect.
   *
   * @param position where the undo log stood when the call began
   * @param site what a rollback is to warn of, if anything
   */
  static void note(Object root, long position, @Nullable KeepingSite site, Attempt attempt) {
    Set<Object> written = Ownership.identitySet();
    attempt
        .undo()
        .visitEntriesSince(
            position,
            (base, offset) -> {
              if (!attempt.isLocal(base)) {
                written.add(base instanceof ThreadLocalWrite write ? write.variable : base);
              }
            });
    if (!written.isEmpty()) {
      List<Object> all = new ArrayList<>(List.of(root));
      // The log shows only those that a library has set.
      written.stream().filter(ThreadLocal.class::isInstance).forEach(all::add);
      of(attempt).add(all, written, site, attempt);
    }
  }

  /** Notes an object that a call whose changes stay has gone on to change after tracked code. */
  static void keep(Object changed, @Nullable KeepingSite site, Attempt attempt) {
    of(attempt).add(List.of(changed), List.of(changed), site, attempt);
  }

  private static ObjectsInStep of(Attempt attempt) {
    return attempt.transaction().notes(ObjectsInStep.class, ObjectsInStep::new);
  }

  @Override
  public boolean test(Object base, long offset) {
    Set<Object> known = spared != null ? spared : findSpared();
    return known.contains(base) && !Ownership.isApplicationsField(base, offset);
  }

  private void add(
      List<Object> roots, Collection<Object> written, @Nullable KeepingSite site, Attempt attempt) {
    for (Object root : roots) {
      Calls calls = called.computeIfAbsent(root, unused -> new Calls());
      calls.written.addAll(written);
      if (site != null) {
        calls.sites.add(site);
      }
    }
    if (site != null) {
      site.noteChangeIf(() -> sitesSpared.contains(site), attempt);
    }
    spared = null;
    long[] open = attempt.transaction().openScopes();
    if (!Arrays.equals(open, sparingScopes)) {
      sparingScopes = open;
      attempt.undo().spare(this);
    }
  }

  /** Runs before the first location is restored. */
  @SuppressWarnings("EmptyCatch") // An undo must finish, even with no memory or stack to look in.
  private Set<Object> findSpared() {
    Set<Object> found = Ownership.identitySet();
    spared = found;
    try {
      for (Map.Entry<Object, Calls> entry : called.entrySet()) {
        Set<Object> parts =
            found.contains(entry.getKey()) ? found : Ownership.partsOf(entry.getKey());
        if (!Collections.disjoint(parts, entry.getValue().written)) {
          if (parts != found) {
            found.addAll(parts);
          }
          sitesSpared.addAll(entry.getValue().sites);
        }
      }
    } catch (VirtualMachineError | LinkageError ignored) {
    }
    return found;
  }
}
