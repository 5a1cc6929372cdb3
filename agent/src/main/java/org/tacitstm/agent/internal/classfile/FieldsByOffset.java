package org.tacitstm.agent.internal.classfile;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.Log;

/** Finds the field that a location, given as an object and an offset, stands for. */
public final class FieldsByOffset {
  private static final Index INSTANCE_FIELDS = new Index(false);
  private static final Index STATIC_FIELDS = new Index(true);

  private FieldsByOffset() {}

  /** Returns null for an array element, or a field that the class file does not show. */
  public static @Nullable FieldInfo find(Object base, long offset) {
    if (base instanceof Class<?> owner) {
      return STATIC_FIELDS.get(owner).get(offset);
    }
    return base.getClass().isArray() ? null : INSTANCE_FIELDS.get(base.getClass()).get(offset);
  }

  private static final class Index extends ClassValue<Map<Long, FieldInfo>> {
    private final boolean ofStatics;

    Index(boolean ofStatics) {
      this.ofStatics = ofStatics;
    }

    @Override
    protected Map<Long, FieldInfo> computeValue(Class<?> type) {
      Map<Long, FieldInfo> fields = new HashMap<>();
      if (!ofStatics && type.getSuperclass() != null) {
        fields.putAll(get(type.getSuperclass()));
      }
      for (FieldInfo field : ClassInfo.of(type).fields()) {
        try {
          if (field.isStatic() == ofStatics) {
            fields.put((long) field.offset(), field);
          }
        } catch (UntrackableException hasNoOffset) {
          Log.debug("{} has no known offset: {}", field.name(), hasNoOffset.reason());
        }
      }
      return fields;
    }
  }
}
