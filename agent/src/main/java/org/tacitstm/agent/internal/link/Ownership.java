package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.MalformedParameterizedTypeException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.FieldsByOffset;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.policy.Values;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * Finds the <i>parts</i> of a library's object: what its fields lead to, short of the application's
 * objects and of its <i>elements</i>. An element is what it holds under a type variable, unless
 * that is an object of the same library, or of a type that a field names as in {@code Map<K,
 * List<V>>}.
 */
public final class Ownership {
  private record Slot(long offset, boolean holdsElements, @Nullable List<Class<?>> named) {}

  /** A part, with the types that the library's last field on the way to it names. */
  private record Step(Object part, boolean holdsElements, List<Class<?>> named) {}

  private static final ClassValue<List<Slot>> SLOTS =
      new ClassValue<>() {
        @Override
        protected List<Slot> computeValue(Class<?> type) {
          List<Slot> slots = new ArrayList<>();
          for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            if (!isApplications(owner)) {
              addSlots(owner, false, slots);
            }
          }
          return slots;
        }
      };

  private static final ClassValue<List<Slot>> STATIC_SLOTS =
      new ClassValue<>() {
        @Override
        protected List<Slot> computeValue(Class<?> type) {
          List<Slot> slots = new ArrayList<>();
          addSlots(type, true, slots);
          return slots;
        }
      };

  private final Set<Object> parts = identitySet();
  private final Deque<Step> open = new ArrayDeque<>();
  private final Class<?> library;

  private Ownership(Class<?> library) {
    this.library = library;
  }

  static Set<Object> identitySet() {
    return Collections.newSetFromMap(new IdentityHashMap<>());
  }

  /** Returns an object and its parts. A class stands for its static fields. */
  static Set<Object> partsOf(Object whole) {
    Class<?> type = whole instanceof Class<?> given ? given : whole.getClass();
    while (isApplications(type)) {
      type = type.getSuperclass();
    }
    Ownership search = new Ownership(type);
    search.parts.add(whole);
    search.open.add(new Step(whole, false, List.of()));
    while (!search.open.isEmpty()) {
      search.expand(search.open.remove());
    }
    return search.parts;
  }

  /** Tells whether one of the application's classes declares this instance field. */
  public static boolean isApplicationsField(Object base, long offset) {
    FieldInfo field = isApplications(base.getClass()) ? FieldsByOffset.find(base, offset) : null;
    return field != null && isApplications(field.owner().type());
  }

  /** Tells whether a field joins two objects of one library, and not as holder and element. */
  static boolean isLink(Object holder, long offset, Object target) {
    Class<?> type = holder.getClass();
    return LibraryCalls.isLibrary(type)
        && type.getProtectionDomain() == target.getClass().getProtectionDomain()
        && SLOTS.get(type).stream()
            .anyMatch(slot -> slot.offset() == offset && !slot.holdsElements());
  }

  static boolean hasStaticState(Class<?> type) {
    for (FieldInfo field : ClassInfo.of(type).fields()) {
      if (field.isStatic() && (!field.isFinal() || field.descriptor().startsWith("Ljava/util/"))) {
        return true;
      }
    }
    return false;
  }

  static boolean isInStaticField(Class<?> holder, @Nullable Object object) {
    for (Slot slot : STATIC_SLOTS.get(holder)) {
      if (Memory.loadReference(holder, slot.offset()) == object) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether a method is static, or its receiver seems to be in a static field of a class. */
  static boolean isOnlyStatic(MethodInfo method, Class<?> host) {
    if (method.isStatic()) {
      return true;
    }
    boolean isInStaticField = false;
    for (Field field : FieldSets.declaredBy(host)) {
      if (field.getType().isAssignableFrom(method.declaringClass())) {
        if (!Modifier.isStatic(field.getModifiers())) {
          return false;
        }
        isInStaticField = true;
      }
    }
    return isInStaticField;
  }

  private void expand(Step step) {
    Object holder = step.part();
    if (holder instanceof Object[] array) {
      for (Object element : array) {
        follow(element, step.holdsElements(), step.named());
      }
    } else if (holder instanceof ThreadLocal<?> local) {
      follow(Replacements.installed().valueOf(local), true, step.named());
    } else {
      for (Slot slot : slotsOf(holder)) {
        List<Class<?>> named = slot.named() != null ? slot.named() : step.named();
        follow(Memory.loadReference(holder, slot.offset()), slot.holdsElements(), named);
      }
    }
  }

  private void follow(@Nullable Object found, boolean isElement, List<Class<?>> named) {
    if (found != null && mayBePart(found) && (!isElement || isOwn(found, named))) {
      if (parts.add(found)) {
        open.add(new Step(found, isElement, named));
      }
    }
  }

  private boolean isOwn(Object element, List<Class<?>> named) {
    Class<?> type = element.getClass();
    return type == Object[].class // The storage of a collection.
        || named.stream().anyMatch(each -> each.isInstance(element))
        || (LibraryCalls.isLibrary(type)
            && type.getProtectionDomain() == library.getProtectionDomain());
  }

  private static boolean mayBePart(Object object) {
    return !isApplications(object.getClass())
        && !Values.isValue(object)
        && !(object instanceof Thread || object instanceof ClassLoader || object instanceof Module)
        && !(object instanceof Executor || object instanceof MethodHandle)
        && !object.getClass().getName().endsWith("Logger");
  }

  private static List<Slot> slotsOf(Object holder) {
    return holder instanceof Class<?> type ? STATIC_SLOTS.get(type) : SLOTS.get(holder.getClass());
  }

  private static void addSlots(Class<?> owner, boolean statics, List<Slot> slots) {
    boolean isJdk = ClassInfo.isJdk(owner);
    for (Field field : FieldSets.declaredBy(owner)) {
      if (Modifier.isStatic(field.getModifiers()) == statics && !field.getType().isPrimitive()) {
        Type type = genericType(field);
        boolean holdsElements =
            isVariable(type)
                || type == Object[].class
                || (type == Object.class && (isJdk || owner.isHidden()));
        List<Class<?>> named = new ArrayList<>();
        addArguments(type, named);
        long offset =
            statics
                ? Layout.staticFieldOffset(owner, field.getName())
                : Layout.fieldOffset(owner, field.getName());
        slots.add(new Slot(offset, holdsElements, isJdk ? null : named));
      }
    }
  }

  private static Type genericType(Field field) {
    try {
      return field.getGenericType();
    } catch (TypeNotPresentException | MalformedParameterizedTypeException | LinkageError unread) {
      return field.getType();
    }
  }

  private static boolean isVariable(Type type) {
    return type instanceof TypeVariable<?>
        || (type instanceof GenericArrayType array && isVariable(array.getGenericComponentType()));
  }

  private static void addArguments(Type type, List<Class<?>> named) {
    if (type instanceof GenericArrayType array) {
      addArguments(array.getGenericComponentType(), named);
    } else if (type instanceof ParameterizedType generic) {
      for (Type argument : generic.getActualTypeArguments()) {
        Type raw = argument instanceof ParameterizedType inner ? inner.getRawType() : argument;
        if (raw instanceof Class<?> plain && plain != Object.class) {
          named.add(plain);
        }
        addArguments(argument, named);
      }
    }
  }

  private static boolean isApplications(Class<?> type) {
    return Provenance.of(type) == Provenance.APPLICATION;
  }
}
