package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Reads that take a concurrent object's lock. They run as written, since an abort must not strike
 * while the lock is held. Tracked reads of the object's fields stand witness for them, so that the
 * attempt loses to an irrevocable transaction that updates the object, and a retry is woken by one.
 */
@SuppressWarnings("unused") // The private static methods are called through handles.
public final class Observations {
  private static final Object NEVER_WRITTEN = new int[1];

  /** A queue's count may be in an object of its own. */
  private static final FieldSets PARTS =
      new FieldSets(
          field ->
              Modifier.isFinal(field.getModifiers())
                  && ClassInfo.isJdk(field.getDeclaringClass())
                  && (Number.class.isAssignableFrom(field.getType())
                      || Collection.class.isAssignableFrom(field.getType())));

  private static final ClassValue<List<FieldInfo>> WITNESSES =
      new ClassValue<>() {
        @Override
        protected List<FieldInfo> computeValue(Class<?> type) {
          List<FieldInfo> fields = new ArrayList<>();
          for (Class<?> owner = type; owner != Object.class; owner = owner.getSuperclass()) {
            if (ClassInfo.isJdk(owner)) {
              for (FieldInfo field : ClassInfo.of(owner).fields()) {
                if (!field.isStatic() && !field.isFinal()) {
                  fields.add(field);
                }
              }
            }
          }
          return fields;
        }
      };

  private Observations() {}

  /** For a method that calls none of the user's code. An array or iterator from it is new. */
  public static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle call = Calls.direct(method, caller);
    if (method.type().returnType().isArray() || method.name().endsWith("terator")) {
      call = Handles.after(call, own("adopt"));
    }
    MethodHandle witness =
        MethodHandles.permuteArguments(
            own("witness"),
            call.type().changeReturnType(void.class),
            0,
            Handles.attemptIndex(call));
    return confirming(MethodHandles.foldArguments(call, witness));
  }

  /** Follows a call with the check that any tracked read makes: no other transaction ran alone. */
  static MethodHandle confirming(MethodHandle call) {
    Class<?> result = call.type().returnType();
    MethodHandle confirm = own("confirm");
    if (result != void.class) {
      MethodHandle passOn =
          MethodHandles.dropArguments(MethodHandles.identity(result), 1, Attempt.class);
      confirm = Handles.before(confirm, passOn);
    }
    return Handles.after(call, confirm);
  }

  private static void confirm(Attempt attempt) {
    long unused = attempt.read(NEVER_WRITTEN, Layout.elementOffset(Kind.INT, 0), Kind.INT);
  }

  private static void witness(@Nullable Object receiver, Attempt attempt) {
    Object observed = Checks.nonNull(receiver);
    attempt.beforeVolatileRead(NEVER_WRITTEN, Layout.elementOffset(Kind.INT, 0), Kind.INT);
    readFields(observed, attempt);
    for (long offset : PARTS.get(observed.getClass())) {
      Object part = Memory.loadReference(observed, offset);
      if (part != null) {
        readFields(part, attempt);
      }
    }
  }

  private static void readFields(Object object, Attempt attempt) {
    for (FieldInfo field : WITNESSES.get(object.getClass())) {
      if (field.kind() == Kind.REFERENCE) {
        Object unused = attempt.readReference(object, field.offset());
      } else {
        long unused = attempt.read(object, field.offset(), field.kind());
      }
    }
  }

  private static Object adopt(Object made, Attempt attempt) {
    attempt.adopt(made);
    return made;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(Observations.class, name);
  }
}
