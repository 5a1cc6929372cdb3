package org.tacitstm.verification.explorer;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/** Where an object keeps a field. */
record FieldPlace(long offset, int kind) {
  private static final ClassValue<Map<String, FieldPlace>> BY_NAME =
      new ClassValue<>() {
        @Override
        protected Map<String, FieldPlace> computeValue(Class<?> type) {
          Map<String, FieldPlace> places = new HashMap<>();
          for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers())) {
                long offset = Layout.fieldOffset(owner, field.getName());
                places.putIfAbsent(
                    field.getName(), new FieldPlace(offset, Kind.of(field.getType())));
              }
            }
          }
          return places;
        }
      };

  static FieldPlace of(Object base, String name) {
    return BY_NAME.get(base.getClass()).get(name);
  }
}
