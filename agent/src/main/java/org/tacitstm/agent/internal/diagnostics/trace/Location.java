package org.tacitstm.agent.internal.diagnostics.trace;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.internal.transaction.Transactions;

/** A field of an object, a static field, or an array element. Not a record: users own equals. */
final class Location {
  /** By offset; the offsets of static fields are negated. */
  private static final ClassValue<Map<Long, String>> FIELD_NAMES =
      new ClassValue<>() {
        @Override
        protected Map<Long, String> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  final Object base;
  final long offset;

  Location(Object base, long offset) {
    this.base = base;
    this.offset = offset;
  }

  boolean isElement() {
    return base.getClass().isArray();
  }

  /** Returns {@code Class.field}, by the class that declares it. */
  String fieldName() {
    boolean isStatic = base instanceof Class;
    Class<?> type = isStatic ? (Class<?>) base : base.getClass();
    Map<Long, String> names = FIELD_NAMES.get(type);
    long key = isStatic ? -offset : offset;
    if (!names.containsKey(key)) {
      // Looking at a class may load others, which runs users' code.
      Transactions.current().runOutside(() -> names.put(key, search(type, isStatic)));
    }
    return names.getOrDefault(key, "");
  }

  private String search(Class<?> type, boolean isStatic) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (FieldInfo field : ClassInfo.of(owner).fields()) {
        if (field.isStatic() == isStatic && field.offset() == offset) {
          return owner.getName() + "." + field.name();
        }
      }
    }
    return type.getName() + ".(offset " + offset + ")";
  }
}
