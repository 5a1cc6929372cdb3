package org.tacitstm.jdbc.internal;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/** Says that a thread has a connection, and so perhaps rows, that a transaction could wait for. */
final class Holder {
  /** Weak, since a program may drop a connection without closing it. */
  private static final Set<Holder> ALL =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  final Thread thread = Thread.currentThread();
  final Origin origin;
  final Connection connection;

  private Holder(Origin origin, Connection connection) {
    this.origin = origin;
    this.connection = connection;
  }

  /** Notes that this thread has just got a connection. */
  static Holder of(Origin origin, Connection connection) {
    Holder holder = new Holder(origin, connection);
    ALL.add(holder);
    return holder;
  }

  static List<Holder> all() {
    return new ArrayList<>(ALL);
  }

  void release() {
    ALL.remove(this);
  }
}
