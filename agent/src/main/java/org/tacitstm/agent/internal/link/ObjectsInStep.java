package org.tacitstm.agent.internal.link;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.FieldsByOffset;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.internal.log.LocationLog;
import org.tacitstm.internal.log.LocationTest;
import org.tacitstm.internal.log.LocationVisitor;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The objects that have to stay in step with an irrevocable transaction's effects: one call on each
 * has both changed it and led to an effect, or both tracked and kept code have written one of its
 * fields. A rollback spares all that they own.
 *
 * <p>What they own may be large, so it is only looked for if there is a rollback.
 */
final class ObjectsInStep implements LocationTest {
  private static final Set<String> VIEWS =
      Set.of("descendingMap", "entrySet", "keySet", "navigableKeySet", "values");

  /** For each object that was called, or class for its static fields, what those calls wrote. */
  private final IdentityHashMap<Object, Calls> called = new IdentityHashMap<>();

  private final Set<KeepingSite> sitesSpared = new HashSet<>();
  private final KeptStores stores = new KeptStores();
  private final Attempt attempt;
  private long sparingScope = -1;

  /** What the undo that began at {@link #sparedPosition} of the log has to leave alone. */
  private @Nullable Set<Object> spared;

  private long sparedPosition;

  private static final class Calls {
    final Set<Object> written = Ownership.identitySet();
    final Set<KeepingSite> sites = new HashSet<>();

    /** A scope that began after this one has had no part in the calls, and is undone as usual. */
    long latestScope;
  }

  private ObjectsInStep(Attempt attempt) {
    this.attempt = attempt;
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
              if (!attempt.isLocal(base) && !isCachedView(base, offset)) {
                written.add(base instanceof ThreadLocalWrite write ? write.variable : base);
              }
            });
    if (!written.isEmpty()) {
      List<Object> all = new ArrayList<>(List.of(root));
      // The log shows only those that a library has set.
      written.stream().filter(ThreadLocal.class::isInstance).forEach(all::add);
      of(attempt).add(all, written, site);
    }
  }

  /** Notes an object that an effect is about to change, and that tracked code may change too. */
  static void keep(Object changed, Attempt attempt) {
    of(attempt).add(List.of(changed), List.of(changed), null);
  }

  /**
   * Returns what takes note of one call's kept stores. Undoing a tracked store to the same field
   * would undo a part of that call's work, or of what was built on it.
   *
   * @param quietSite what a rollback is to warn of then, if the call gives no warning itself
   */
  static LocationVisitor keptStores(@Nullable KeepingSite quietSite, Attempt attempt) {
    ObjectsInStep all = of(attempt);
    long scope = all.spareInOpenScopes(quietSite);
    return (base, offset) -> all.stores.add(base, offset, scope, quietSite);
  }

  private static ObjectsInStep of(Attempt attempt) {
    return attempt.transaction().notes(ObjectsInStep.class, () -> new ObjectsInStep(attempt));
  }

  /** A map that is only read may still store the view through which that is done. */
  private static boolean isCachedView(Object base, long offset) {
    FieldInfo field = base instanceof Map ? FieldsByOffset.find(base, offset) : null;
    return field != null && ClassInfo.isJdk(field.owner().type()) && VIEWS.contains(field.name());
  }

  @Override
  public boolean test(Object base, long offset) {
    Set<Object> known =
        spared != null && sparedPosition == attempt.undo().position() ? spared : findSpared();
    return known.contains(base) && !Ownership.isApplicationsField(base, offset);
  }

  private void add(List<Object> roots, Collection<Object> written, @Nullable KeepingSite site) {
    long scope = spareInOpenScopes(site);
    for (Object root : roots) {
      Calls calls = called.computeIfAbsent(root, unused -> new Calls());
      calls.written.addAll(written);
      calls.latestScope = Math.max(calls.latestScope, scope);
      if (site != null) {
        calls.sites.add(site);
      }
    }
  }

  /** Returns the innermost of them. */
  private long spareInOpenScopes(@Nullable KeepingSite site) {
    if (site != null) {
      site.noteChangeIf(() -> sitesSpared.contains(site), attempt);
    }
    spared = null;
    long scope = innermostScope();
    if (scope != sparingScope) {
      sparingScope = scope;
      attempt.undo().spare(this);
    }
    return scope;
  }

  /** Returns a number that is higher for a scope that began later. */
  private long innermostScope() {
    long[] open = attempt.transaction().openScopes();
    return open.length == 0 ? 0 : open[open.length - 1];
  }

  /** Runs before the first location is restored. */
  @SuppressWarnings("EmptyCatch") // An undo must finish, even with no memory or stack to look in.
  private Set<Object> findSpared() {
    Set<Object> found = Ownership.identitySet();
    spared = found;
    sparedPosition = attempt.undo().position();
    try {
      long undone = innermostScope();
      addCalled(undone, found);
      LocationLog log = attempt.undo().oldValuesOutsidePages();
      addWrittenBothWays(log, undone, found);
      addDetached(log, found);
    } catch (VirtualMachineError | LinkageError ignored) {
    }
    return found;
  }

  private void addCalled(long undone, Set<Object> found) {
    called.forEach(
        (root, calls) -> {
          if (calls.latestScope >= undone) {
            Set<Object> parts = found.contains(root) ? found : Ownership.partsOf(root);
            if (!Collections.disjoint(parts, calls.written)) {
              if (parts != found) {
                found.addAll(parts);
              }
              sitesSpared.addAll(calls.sites);
            }
          }
        });
  }

  private void addWrittenBothWays(LocationLog log, long undone, Set<Object> found) {
    for (int entry = 0; entry < log.size(); entry++) {
      Object base = log.base(entry);
      KeptStores.Fields fields = stores.find(base, log.offset(entry), undone);
      if (fields != null && !found.contains(base)) {
        found.addAll(Ownership.partsOf(base));
        if (fields.quietSite != null) {
          sitesSpared.add(fields.quietSite);
        }
      }
    }
  }

  /** A node that was taken out of a structure which stays must not point into it again. */
  private static void addDetached(LocationLog log, Set<Object> found) {
    for (int entry = log.size() - 1; entry >= 0 && !found.isEmpty(); entry--) {
      Object base = log.base(entry);
      Object old = log.kind(entry) == Kind.REFERENCE ? log.reference(entry) : null;
      if (old != null
          && found.contains(old)
          && !found.contains(base)
          && Ownership.isLink(base, log.offset(entry), old)) {
        found.addAll(Ownership.partsOf(base));
      }
    }
  }
}
