package org.tacitstm.agent.internal.link;

import java.util.BitSet;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.kept.KeepingSite;

/** The fields of shared objects that keeping twins have written in one transaction. */
final class KeptStores {
  /** What has been written in one object. */
  static final class Fields {
    final BitSet offsets = new BitSet();
    long latestScope;

    /** What to warn of, if the stores have no warning of their own. */
    @Nullable KeepingSite quietSite;
  }

  private final IdentityHashMap<Object, Fields> byObject = new IdentityHashMap<>();

  void add(Object base, long offset, long scope, @Nullable KeepingSite quietSite) {
    Fields fields = byObject.computeIfAbsent(base, unused -> new Fields());
    fields.offsets.set((int) offset);
    fields.latestScope = Math.max(fields.latestScope, scope);
    if (quietSite != null) {
      fields.quietSite = quietSite;
    }
  }

  /** Returns an object's fields, if this one is among them and the scope has seen a store. */
  @Nullable Fields find(Object base, long offset, long scope) {
    Fields fields = byObject.get(base);
    return fields != null && fields.latestScope >= scope && fields.offsets.get((int) offset)
        ? fields
        : null;
  }
}
