package org.tacitstm.agent.internal.link;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.function.Predicate;
import org.tacitstm.internal.memory.Layout;

/** For each class, some of its instances' reference fields, by which to walk among objects. */
final class FieldSets extends ClassValue<long[]> {
  private final Predicate<Field> isWanted;

  FieldSets(Predicate<Field> isWanted) {
    this.isWanted = isWanted;
  }

  @Override
  protected long[] computeValue(Class<?> type) {
    long[] offsets = {};
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : declaredBy(owner)) {
        if (!Modifier.isStatic(field.getModifiers())
            && !field.getType().isPrimitive()
            && isWanted.test(field)) {
          offsets = Arrays.copyOf(offsets, offsets.length + 1);
          offsets[offsets.length - 1] = Layout.fieldOffset(owner, field.getName());
        }
      }
    }
    return offsets;
  }

  static Field[] declaredBy(Class<?> owner) {
    try {
      return owner.getDeclaredFields();
    } catch (LinkageError someTypeIsAbsent) {
      return new Field[0];
    }
  }
}
