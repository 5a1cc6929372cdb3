package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.VarHandle;
import java.lang.invoke.WrongMethodTypeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.transaction.Attempt;

/**
 * A call of a {@code MethodHandle}, or an access through a {@code VarHandle}. The first handle that
 * the place meets is linked like a call if it is a direct one, and all others are interpreted.
 */
@SuppressWarnings("unused") // The private methods without a caller are called through handles.
final class HandleCalls {
  private static final Set<String> TRACKED_ACCESSES =
      Set.of(
          "get",
          "getVolatile",
          "getAcquire",
          "getOpaque",
          "set",
          "setVolatile",
          "setRelease",
          "setOpaque");

  private final String name;
  private final MethodType type;
  private final Caller caller;
  private final MutableCallSite site;
  private final MethodHandle interpreted;

  private HandleCalls(String name, MethodType type, Caller caller) {
    this.name = name;
    this.type = type;
    this.caller = caller;
    MethodType twin =
        type.erase().insertParameterTypes(0, Object.class).appendParameterTypes(Attempt.class);
    interpreted =
        MethodHandles.explicitCastArguments(
            own("interpret")
                .bindTo(this)
                .asCollector(1, Object[].class, type.parameterCount())
                .asType(HandleInterpreter.basic(twin)),
            twin);
    site = new MutableCallSite(twin);
    site.setTarget(
        MethodHandles.foldArguments(
            MethodHandles.exactInvoker(twin), own("linkFirst").bindTo(this)));
  }

  static MethodHandle of(Class<?> named, String name, String descriptor, Caller caller)
      throws ReflectiveOperationException {
    MethodType type =
        MethodType.fromMethodDescriptorString(descriptor, caller.host().getClassLoader());
    boolean isTracked =
        named == MethodHandle.class
            ? name.equals("invoke") || name.equals("invokeExact")
            : TRACKED_ACCESSES.contains(name);
    boolean isUpdate = named == VarHandle.class && (!isTracked || name.startsWith("set"));
    boolean needsNoTracking = isUpdate && Policy.isConcurrent(caller.host());
    if (isTracked && !needsNoTracking) {
      return new HandleCalls(name, type, caller).site.dynamicInvoker();
    }
    MethodHandle direct = Handles.ignoringAttempt(Lookups.TRUSTED.findVirtual(named, name, type));
    if (needsNoTracking) {
      return direct;
    }
    MethodHandle opaque =
        Effects.opaque(direct, named.getName() + "." + name, "it is an atomic update", caller);
    if (!isUpdate || type.parameterCount() == 0 || type.parameterType(0).isPrimitive()) {
      return opaque;
    }
    MethodHandle isLocal =
        MethodHandles.permuteArguments(
            own("updatesLocalObject"),
            direct.type().changeReturnType(boolean.class),
            0,
            1,
            Handles.attemptIndex(direct));
    return MethodHandles.guardWithTest(isLocal, direct, opaque);
  }

  /** A new buffer or segment may well be a view of shared memory. */
  private static boolean updatesLocalObject(
      @Nullable Object variable, @Nullable Object first, Attempt attempt) {
    return first != null
        && attempt.isLocal(first)
        && (first.getClass().isArray() || !ClassInfo.isJdk(first.getClass()))
        && !((VarHandle) Checks.nonNull(variable)).coordinateTypes().isEmpty();
  }

  private @Nullable Object interpret(
      @Nullable Object receiver, @Nullable Object[] arguments, Attempt attempt) throws Throwable {
    Object handle = Checks.nonNull(receiver);
    MethodHandle target = target(handle);
    if (!(handle instanceof VarHandle variable)) {
      return HandleInterpreter.run(caller, target.asType(type), arguments, attempt);
    }
    @Nullable Object[] all = new Object[arguments.length + 1];
    all[0] = HandleInternals.direct(variable);
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    MethodType withVariable = type.insertParameterTypes(0, VarHandle.class);
    return HandleInterpreter.run(caller, target.asType(withVariable), all, attempt);
  }

  /** Returns the method handle to run, after the checks that the JVM would make. */
  private MethodHandle target(Object handle) throws Throwable {
    if (handle instanceof VarHandle variable) {
      VarHandle.AccessMode mode = VarHandle.AccessMode.valueFromMethodName(name);
      if (!variable.isAccessModeSupported(mode)) {
        throw new UnsupportedOperationException();
      }
      if (variable.hasInvokeExactBehavior()) {
        checkExact(variable.accessModeType(mode));
      }
      return HandleInternals.access(variable, mode);
    }
    MethodHandle method = (MethodHandle) handle;
    if (name.equals("invokeExact")) {
      checkExact(method.type());
    }
    return method;
  }

  private void checkExact(MethodType own) {
    if (!own.equals(type)) {
      throw new WrongMethodTypeException("handle's method type " + own + " but found " + type);
    }
  }

  private MethodHandle linkFirst(@Nullable Object receiver) {
    Object handle = Checks.nonNull(receiver);
    MethodHandle linked = Linking.outsideTransaction(() -> link(handle));
    site.setTarget(linked);
    return linked;
  }

  private MethodHandle link(Object handle) throws Throwable {
    MethodHandle target = target(handle);
    if (!HandleInternals.isDirect(target) || !livesAsLongAsCaller(target)) {
      return interpreted;
    }
    MethodHandle call =
        MethodHandles.explicitCastArguments(
            HandleInterpreter.link(target, caller),
            target.type().appendParameterTypes(Attempt.class));
    if (handle instanceof VarHandle variable) {
      call = call.bindTo(HandleInternals.direct(variable));
      target = target.bindTo(variable);
    }
    MethodHandle unused = target.asType(type); // Throws what a call of the wrong type would.
    call = call.asType(type.appendParameterTypes(Attempt.class));
    return MethodHandles.guardWithTest(
        own("isSame").bindTo(handle),
        MethodHandles.dropArguments(call, 0, Object.class).asType(site.type()),
        interpreted);
  }

  private boolean livesAsLongAsCaller(MethodHandle direct) {
    List<Class<?>> types = new ArrayList<>(direct.type().parameterList());
    types.add(direct.type().returnType());
    types.add(HandleInternals.owner(direct));
    ClassLoader own = caller.host().getClassLoader();
    return types.stream().allMatch(used -> ClassInfo.isJdk(used) || used.getClassLoader() == own);
  }

  private static boolean isSame(Object expected, @Nullable Object handle) {
    return expected == handle;
  }

  private static MethodHandle own(String name) {
    return Lookups.named(HandleCalls.class, name);
  }
}
