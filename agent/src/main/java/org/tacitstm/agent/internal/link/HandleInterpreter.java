package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.agent.internal.twin.Site;
import org.tacitstm.internal.barrier.Checks;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Runs a method handle in a transaction. The JDK describes a combinator as a list of calls of other
 * handles, and these are followed down to the direct ones, which become calls like any other.
 *
 * <p>As in the JDK, values travel in their basic types: an {@code int} stands for a smaller type.
 */
public final class HandleInterpreter {
  /** By the declaring class, so that nothing here keeps a class from being unloaded. */
  private static final ClassValue<Map<Target, MethodHandle>> TARGETS =
      new ClassValue<>() {
        @Override
        protected Map<Target, MethodHandle> computeValue(Class<?> owner) {
          return new ConcurrentHashMap<>();
        }
      };

  private record Target(Object member, Flavor flavor) {}

  private HandleInterpreter() {}

  /** Stands for {@code invokeWithArguments}, given a private copy of the arguments. */
  public static @Nullable Object invokeWithArguments(
      Caller caller, MethodHandle handle, @Nullable Object @Nullable [] arguments, Attempt attempt)
      throws Throwable {
    @Nullable Object[] given = arguments == null ? new Object[0] : arguments;
    return run(caller, handle.asType(MethodType.genericMethodType(given.length)), given, attempt);
  }

  static @Nullable Object run(
      Caller caller, MethodHandle given, @Nullable Object[] arguments, Attempt attempt)
      throws Throwable {
    MethodHandle handle = HandleInternals.unwrapped(given);
    if (HandleInternals.isDirect(handle)) {
      return (Object) target(handle, caller).invokeExact(arguments, attempt);
    }
    if (!HandleInternals.isCombinator(handle)) {
      // A foreign function.
      attempt.transaction().beforeEffect(Effects.describe("a native function", caller));
      return (Object) spreading(Handles.ignoringAttempt(handle)).invokeExact(arguments, attempt);
    }
    Object form = HandleInternals.form(handle);
    Object[] steps = HandleInternals.steps(form);
    @Nullable Object[] values = new Object[steps.length];
    values[0] = handle;
    System.arraycopy(arguments, 0, values, 1, arguments.length);
    for (int i = arguments.length + 1; i < steps.length; i++) {
      Object[] operands = HandleInternals.operands(steps[i]);
      MethodHandle callee = HandleInternals.callee(steps[i]);
      int first = callee == null ? 1 : 0;
      if (callee == null) {
        callee = (MethodHandle) Checks.nonNull(valueOf(operands[0], values));
      }
      @Nullable Object[] passed = new Object[operands.length - first];
      for (int j = 0; j < passed.length; j++) {
        passed[j] = valueOf(operands[first + j], values);
      }
      values[i] = run(caller, callee, passed, attempt);
    }
    int result = HandleInternals.result(form);
    return result < 0 ? null : values[result];
  }

  /** Returns what stands for a direct handle, in a twin's shape. */
  static MethodHandle link(MethodHandle direct, Caller caller) throws Throwable {
    HandleInternals.Member member = HandleInternals.member(direct);
    if (member.kind() <= MethodHandleInfo.REF_putStatic) {
      return linkField(direct, member, caller);
    }
    MethodInfo method = Resolver.method(member.owner(), member.name(), member.descriptor());
    if (method.isConstructor()) {
      return Calls.creating(method, caller);
    }
    if (member.kind() == MethodHandleInfo.REF_invokeSpecial) {
      return Calls.exactly(method, caller);
    }
    int opcode = method.isStatic() ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
    return Calls.instruction(opcode, member.owner(), member.name(), member.descriptor(), caller);
  }

  /** Returns a twin's type with an {@code int} for each smaller primitive. */
  static MethodType basic(MethodType type) {
    MethodType basic = type.changeReturnType(basic(type.returnType()));
    for (int i = 0; i < type.parameterCount(); i++) {
      basic = basic.changeParameterType(i, basic(type.parameterType(i)));
    }
    return basic;
  }

  private static Class<?> basic(Class<?> type) {
    return type == boolean.class || type == byte.class || type == char.class || type == short.class
        ? int.class
        : type;
  }

  private static MethodHandle linkField(
      MethodHandle direct, HandleInternals.Member member, Caller caller) {
    if (member.owner().getPackageName().equals("java.lang.invoke")) {
      return Handles.ignoringAttempt(direct); // What a combinator has bound.
    }
    int opcode =
        switch (member.kind()) {
          case MethodHandleInfo.REF_getField -> Opcodes.GETFIELD;
          case MethodHandleInfo.REF_getStatic -> Opcodes.GETSTATIC;
          case MethodHandleInfo.REF_putField -> Opcodes.PUTFIELD;
          default -> Opcodes.PUTSTATIC;
        };
    String owner = Type.getInternalName(member.owner());
    FieldInsnNode access = new FieldInsnNode(opcode, owner, member.name(), member.descriptor());
    if (member.owner().isHidden()) {
      String field = member.owner().getName() + "." + member.name();
      return Effects.opaque(Handles.ignoringAttempt(direct), field, "its class is hidden", caller);
    }
    return EmbeddedCalls.field(new Site.Field(member.owner(), access));
  }

  private static @Nullable Object valueOf(@Nullable Object operand, @Nullable Object[] values) {
    int index = HandleInternals.indexOf(operand);
    return index < 0 ? operand : values[index];
  }

  private static MethodHandle target(MethodHandle direct, Caller caller) {
    Class<?> owner = HandleInternals.owner(direct);
    Map<Target, MethodHandle> known = TARGETS.get(owner);
    Target key = new Target(HandleInternals.memberKey(direct), caller.flavor());
    MethodHandle target = known.get(key);
    if (target == null) {
      Caller anyone = new Caller(owner, "a method handle", caller.flavor());
      target = Linking.outsideTransaction(() -> spreading(link(direct, anyone)));
      known.put(key, target);
    }
    return target;
  }

  private static MethodHandle spreading(MethodHandle twin) {
    int count = Handles.attemptIndex(twin);
    return MethodHandles.explicitCastArguments(twin, basic(twin.type()))
        .asType(MethodType.genericMethodType(count).appendParameterTypes(Attempt.class))
        .asSpreader(0, Object[].class, count);
  }
}
