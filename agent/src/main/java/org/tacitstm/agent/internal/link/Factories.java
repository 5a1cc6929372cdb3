package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Calls that run as written and return new objects. The transaction adopts those, with all that
 * they own: it may lock them, and a rollback leaves them as they are. What such an object shares
 * with the JDK's caches is adopted too, which does no harm, since nothing writes to it.
 */
public final class Factories {
  /** Beyond so many objects, what is left is a shared table, such as a collator's. */
  private static final int MOST_PARTS = 48;

  private static final List<String> OWNERS_OF_PARTS =
      List.of(
          "java.lang.AbstractStringBuilder",
          "java.text.",
          "java.util.",
          "sun.text.",
          "sun.util.",
          "com.sun.org.apache.",
          "com.sun.xml.internal.",
          "javax.xml.",
          "jdk.xml.internal.");

  private static final FieldSets PARTS =
      new FieldSets(
          field -> ownsParts(field.getDeclaringClass()) && !Values.isAlwaysValue(field.getType()));

  private Factories() {}

  /** A method without a result is taken to set up its receiver. */
  static MethodHandle adopting(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle direct = Calls.direct(method, caller);
    MethodType type = direct.type();
    MethodHandle adopt = Lookups.named(Factories.class, "adopt");
    if (type.returnType() != void.class) {
      return Handles.after(direct, adopt);
    }
    MethodHandle adoptReceiver =
        MethodHandles.permuteArguments(
            MethodHandles.dropReturn(adopt), type, 0, Handles.attemptIndex(direct));
    return MethodHandles.foldArguments(adoptReceiver, direct);
  }

  public static @Nullable Object adopt(@Nullable Object made, Attempt attempt) {
    // Reflection hands out copies of members.
    if (made instanceof AccessibleObject[] members) {
      for (AccessibleObject member : members) {
        attempt.adopt(member);
      }
    } else if (made instanceof RecordComponent[] components) {
      for (RecordComponent component : components) {
        attempt.adopt(component.getAccessor());
      }
    }
    List<Object> parts = new ArrayList<>();
    addPart(made, parts);
    for (int i = 0; i < parts.size(); i++) {
      Object part = parts.get(i);
      if (!attempt.isNew(part)) {
        attempt.adopt(part);
      }
      for (long offset : PARTS.get(part.getClass())) {
        addPart(Memory.loadReference(part, offset), parts);
      }
    }
    return made;
  }

  private static void addPart(@Nullable Object candidate, List<Object> parts) {
    if (candidate == null || parts.size() == MOST_PARTS || Values.isValue(candidate)) {
      return;
    }
    for (Object part : parts) {
      if (part == candidate) {
        return;
      }
    }
    parts.add(candidate);
  }

  private static boolean ownsParts(Class<?> type) {
    return OWNERS_OF_PARTS.stream().anyMatch(type.getName()::startsWith);
  }
}
