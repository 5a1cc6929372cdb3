package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.link.ThreadLocalWrite;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Transaction;

/**
 * {@code ThreadLocal}. No other thread can see its value, so that is changed at once and changed
 * back if the scope is undone. The thread's map is never tracked, since untracked code shares it.
 */
final class ThreadLocals {
  static final MethodHandle GET = special("get", Object.class);
  static final MethodHandle SET = special("set", void.class, Object.class);
  private static final MethodHandle REMOVE = special("remove", void.class);
  private static final MethodHandle GET_MAP = Lookups.named(ThreadLocal.class, "getMap");
  private static final MethodHandle GET_ENTRY =
      Lookups.named(GET_MAP.type().returnType(), "getEntry");

  private static final ClassValue<Boolean> INHERITS_UPDATES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return type.getMethod("set", Object.class).getDeclaringClass() == ThreadLocal.class
                && type.getMethod("remove").getDeclaringClass() == ThreadLocal.class;
          } catch (NoSuchMethodException | LinkageError besideAnAbsentType) {
            return false;
          }
        }
      };

  private ThreadLocals() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle model = Lookups.named(ThreadLocals.class, method.name());
    if (!method.name().equals("get")) {
      return Provenance.of(caller.host()) == Provenance.LIBRARY
          ? Handles.filtering(
              0,
              Lookups.named(ThreadLocalWrite.class, "log"),
              model.asType(Erasure.twinType(method.descriptor(), false)))
          : model;
    }
    return model.bindTo(
        Calls.instruction(
            Opcodes.INVOKEVIRTUAL,
            ThreadLocal.class,
            "initialValue",
            "()Ljava/lang/Object;",
            caller));
  }

  static @Nullable Object get(MethodHandle initialValue, ThreadLocal<?> local, Attempt attempt)
      throws Throwable {
    if (isPresent(local)) {
      return GET.invoke(local);
    }
    Object value = (Object) initialValue.invokeExact((Object) local, attempt);
    set(local, value, attempt);
    return value;
  }

  static void set(ThreadLocal<?> local, @Nullable Object value, Attempt attempt) throws Throwable {
    prepareUndo(local, attempt);
    SET.invoke(local, value);
  }

  static void remove(ThreadLocal<?> local, Attempt attempt) throws Throwable {
    prepareUndo(local, attempt);
    REMOVE.invoke(local);
  }

  static @Nullable Object peek(ThreadLocal<?> local) {
    try {
      return isPresent(local) ? GET.invoke(local) : null;
    } catch (Throwable failure) {
      throw Blocks.<RuntimeException>undeclared(failure);
    }
  }

  private static void prepareUndo(ThreadLocal<?> local, Attempt attempt) throws Throwable {
    boolean wasPresent = isPresent(local);
    Object old = wasPresent ? GET.invoke(local) : null;
    boolean byCall = INHERITS_UPDATES.get(local.getClass());
    if (!byCall) {
      restore(local, wasPresent, old); // Changes nothing, but links what the undo will call.
    }
    attempt
        .transaction()
        .onUndo(
            () -> {
              if (isSpared(local, attempt)) {
                return;
              }
              if (byCall) {
                restoreByCall(local, wasPresent, old);
              } else {
                restore(local, wasPresent, old);
              }
            });
  }

  private static boolean isSpared(ThreadLocal<?> local, Attempt attempt) {
    Transaction transaction = attempt.transaction();
    return transaction.isIrrevocable()
        && attempt.undo().spares(local, 0, transaction.openScopes().length);
  }

  // An undo may have little stack, and calling a handle can generate code.
  @SuppressWarnings("unchecked") // The value came from this variable.
  private static void restoreByCall(
      ThreadLocal<?> local, boolean wasPresent, @Nullable Object old) {
    if (wasPresent) {
      ((ThreadLocal<@Nullable Object>) local).set(old);
    } else {
      local.remove();
    }
  }

  private static void restore(ThreadLocal<?> local, boolean wasPresent, @Nullable Object old) {
    try {
      if (wasPresent) {
        SET.invoke(local, old);
      } else {
        REMOVE.invoke(local);
      }
    } catch (Throwable failure) {
      throw Blocks.<RuntimeException>undeclared(failure);
    }
  }

  static boolean isPresent(ThreadLocal<?> local) throws Throwable {
    Object map = GET_MAP.invoke(local, Thread.currentThread());
    return map != null && GET_ENTRY.invoke(map, local) != null;
  }

  private static MethodHandle special(String name, Class<?> result, Class<?>... parameters) {
    try {
      return Lookups.TRUSTED.findSpecial(
          ThreadLocal.class, name, MethodType.methodType(result, parameters), ThreadLocal.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ThreadLocal." + name, e);
    }
  }
}
