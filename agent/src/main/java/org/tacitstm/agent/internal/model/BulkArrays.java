package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.transaction.Attempt;

/**
 * The sorts and comparisons of primitive arrays in {@code Arrays}. Once the attempt has opened the
 * ranges, they run as written, with the JVM's intrinsics. Where it cannot, their twins run.
 */
final class BulkArrays {
  private BulkArrays() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    if (caller.flavor() == Flavor.KEEPING) {
      return Calls.tracked(method, caller);
    }
    MethodHandle direct = Calls.direct(method, caller);
    MethodHandle twin = Handles.lazy(direct.type(), () -> Calls.tracked(method, caller));
    if (method.name().equals("sort")) {
      String test = method.type().parameterCount() == 1 ? "opensWhole" : "opensRange";
      return MethodHandles.guardWithTest(Models.bound(BulkArrays.class, test), direct, twin);
    }
    MethodHandle confirm =
        Handles.before(
            Models.bound(BulkArrays.class, "confirm"),
            MethodHandles.dropArguments(
                MethodHandles.identity(direct.type().returnType()), 1, Attempt.class));
    return MethodHandles.guardWithTest(
        Models.bound(BulkArrays.class, "opensBoth"), Handles.after(direct, confirm), twin);
  }

  static boolean opensWhole(@Nullable Object array, Attempt attempt) {
    return array != null && opensRange(array, 0, Array.getLength(array), attempt);
  }

  static boolean opensRange(@Nullable Object array, int from, int to, Attempt attempt) {
    return array != null
        && from >= 0
        && from <= to
        && to <= Array.getLength(array)
        && attempt.openRangeToWrite(array, from, to, Copies.kindOf(array));
  }

  static boolean opensBoth(@Nullable Object one, @Nullable Object other, Attempt attempt) {
    return one != null
        && other != null
        && attempt.openRangeToRead(one, 0, Array.getLength(one))
        && attempt.openRangeToRead(other, 0, Array.getLength(other));
  }

  static void confirm(Attempt attempt) {
    attempt.confirmReads();
  }
}
