package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.internal.transaction.Attempt;

/** Calls that are mostly harmless, but on some objects change what no twin can see. */
final class HiddenState {
  private HiddenState() {}

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    // A library opens the members that it has cached, which is as harmless as filling that cache.
    if (method.name().endsWith("etAccessible")
        && Provenance.of(caller.host()) != Provenance.APPLICATION) {
      return Calls.direct(method, caller);
    }
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    int attempt = type.parameterCount() - 1;
    MethodType test = type.changeReturnType(boolean.class);
    MethodHandle isHarmless =
        switch (method.name()) {
          case "setAccessible" -> own("keepsAccess").bindTo(caller.host());
          case "trySetAccessible" ->
              MethodHandles.insertArguments(own("keepsAccess").bindTo(caller.host()), 1, true);
          case "fillInStackTrace" -> MethodHandles.permuteArguments(own("isNew"), test, 0, attempt);
          // The last parameter may be a control, which it calls back.
          case "getBundle" ->
              MethodHandles.permuteArguments(own("isNoCallback"), test, attempt - 1);
          default -> MethodHandles.permuteArguments(own("isNoCallback"), test, 0);
        };
    return MethodHandles.guardWithTest(
        isHarmless,
        Calls.direct(method, caller),
        Handles.lazy(type, () -> Calls.below(Treatment.MODEL, method, caller)));
  }

  @SuppressWarnings("deprecation") // What matters is whether setAccessible was called.
  static boolean keepsAccess(
      Class<?> host, @Nullable Object members, boolean wanted, Attempt attempt) {
    if (members instanceof Object[] many) {
      return attempt.isNew(many)
          && Arrays.stream(many).allMatch(member -> keepsAccess(host, member, wanted, attempt));
    }
    return !(members instanceof AccessibleObject member)
        || attempt.isNew(member)
        || member.isAccessible() == wanted
        || (member instanceof Member known && isClosedTo(host, known));
  }

  /** The call will fail. */
  private static boolean isClosedTo(Class<?> host, Member member) {
    Class<?> owner = member.getDeclaringClass();
    return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0
        && !owner.getModule().isOpen(owner.getPackageName(), host.getModule());
  }

  static boolean isNew(Object exception, Attempt attempt) {
    return attempt.isNew(exception);
  }

  /** The JDK and libraries use such hooks only to fill caches, which they may do at any time. */
  static boolean isNoCallback(@Nullable Object hook) {
    return !(hook instanceof ClassValue || hook instanceof ResourceBundle.Control)
        || Provenance.of(hook.getClass()) != Provenance.APPLICATION;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(HiddenState.class, name);
  }
}
