package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/** The insides of method handles, which {@code java.lang.invoke} keeps to itself. */
final class HandleInternals {
  private static final Class<?> DIRECT = hidden("DirectMethodHandle");
  private static final Class<?> DELEGATING = hidden("DelegatingMethodHandle");
  private static final Class<?> BOUND = hidden("BoundMethodHandle");
  private static final Class<?> MEMBER_NAME = hidden("MemberName");
  private static final Class<?> FORM = hidden("LambdaForm");
  private static final Class<?> NAME = hidden("LambdaForm$Name");
  private static final Class<?> FUNCTION = hidden("LambdaForm$NamedFunction");

  private static final long MEMBER = Layout.fieldOffset(DIRECT, "member");
  private static final long OWNER = Layout.fieldOffset(MEMBER_NAME, "clazz");
  private static final long HANDLE_FORM = Layout.fieldOffset(MethodHandle.class, "form");
  private static final long NAMES = Layout.fieldOffset(FORM, "names");
  private static final long RESULT = Layout.fieldOffset(FORM, "result");
  private static final long INDEX = Layout.fieldOffset(NAME, "index");
  private static final long NAME_FUNCTION = Layout.fieldOffset(NAME, "function");
  private static final long ARGUMENTS = Layout.fieldOffset(NAME, "arguments");
  private static final long FUNCTION_MEMBER = Layout.fieldOffset(FUNCTION, "member");

  private static final MethodHandle GET_TARGET = erased(DELEGATING, "getTarget");
  private static final MethodHandle RESOLVED_HANDLE = erased(FUNCTION, "resolvedHandle");
  private static final MethodHandle GET_NAME = erased(MEMBER_NAME, "getName");
  private static final MethodHandle GET_TYPE = erased(MEMBER_NAME, "getType");
  private static final MethodHandle GET_KIND = erased(MEMBER_NAME, "getReferenceKind");
  private static final MethodHandle FOR_MODE = erased(VarHandle.class, "getMethodHandle");
  private static final MethodHandle AS_DIRECT = erased(VarHandle.class, "asDirect");

  /** What a direct handle calls or accesses; the kind is one of {@link MethodHandleInfo}. */
  record Member(int kind, Class<?> owner, String name, String descriptor) {}

  private HandleInternals() {}

  /** Returns the handle that does the work, beneath any that only pass the call on. */
  static MethodHandle unwrapped(MethodHandle handle) throws Throwable {
    Object target = handle;
    while (DELEGATING.isInstance(target)) {
      target = (Object) GET_TARGET.invokeExact(target);
    }
    return (MethodHandle) target;
  }

  static boolean isDirect(MethodHandle handle) {
    return DIRECT.isInstance(handle);
  }

  /** Tells whether a handle combines others, in steps that {@link #steps} gives. */
  static boolean isCombinator(MethodHandle handle) {
    return BOUND.isInstance(handle);
  }

  /** Returns an object that is equal for all direct handles of one member. */
  static Object memberKey(MethodHandle direct) {
    return field(direct, MEMBER);
  }

  static Class<?> owner(MethodHandle direct) {
    return (Class<?>) field(memberKey(direct), OWNER);
  }

  static Member member(MethodHandle direct) throws Throwable {
    Object member = memberKey(direct);
    Object type = (Object) GET_TYPE.invokeExact(member);
    return new Member(
        (byte) GET_KIND.invokeExact(member),
        owner(direct),
        (String) (Object) GET_NAME.invokeExact(member),
        type instanceof MethodType method
            ? method.toMethodDescriptorString()
            : Type.getDescriptor((Class<?>) type));
  }

  static Object form(MethodHandle combinator) {
    return field(combinator, HANDLE_FORM);
  }

  /** Returns a form's values in order: the handle, its parameters, and then the calls to make. */
  static Object[] steps(Object form) {
    return (Object[]) field(form, NAMES);
  }

  /** Returns the index of the step that is the result, or a negative number if none is. */
  static int result(Object form) {
    return (int) Memory.load(form, RESULT, Kind.INT);
  }

  /** Returns a step's operands, each of which is a constant or an earlier step. */
  static Object[] operands(Object step) {
    return (Object[]) field(step, ARGUMENTS);
  }

  /** Returns the index of an operand that is a step, or else -1. */
  static int indexOf(@Nullable Object operand) {
    return operand != null && NAME.isInstance(operand)
        ? (int) Memory.load(operand, INDEX, Kind.SHORT)
        : -1;
  }

  /** Returns what a step calls, or null if it calls its first operand. */
  static @Nullable MethodHandle callee(Object step) throws Throwable {
    Object function = field(step, NAME_FUNCTION);
    Object member = Memory.loadReference(function, FUNCTION_MEMBER);
    boolean callsOperand =
        member != null
            && field(member, OWNER) == MethodHandle.class
            && "invokeBasic".equals((Object) GET_NAME.invokeExact(member));
    return callsOperand ? null : (MethodHandle) (Object) RESOLVED_HANDLE.invokeExact(function);
  }

  /** Returns the handle for an access mode, which takes {@link #direct} first. */
  @SuppressWarnings("EnumOrdinal") // The JDK numbers the modes so.
  static MethodHandle access(VarHandle variable, VarHandle.AccessMode mode) throws Throwable {
    return (MethodHandle) (Object) FOR_MODE.invokeExact((Object) variable, mode.ordinal());
  }

  static VarHandle direct(VarHandle variable) throws Throwable {
    return (VarHandle) (Object) AS_DIRECT.invokeExact((Object) variable);
  }

  private static Object field(Object base, long offset) {
    return Checks.nonNull(Memory.loadReference(base, offset));
  }

  private static MethodHandle erased(Class<?> owner, String name) {
    MethodHandle method = Lookups.named(owner, name);
    return method.asType(method.type().erase());
  }

  private static Class<?> hidden(String name) {
    return ClassInfo.load("java.lang.invoke." + name, MethodHandle.class);
  }
}
