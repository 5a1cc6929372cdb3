package org.tacitstm.agent.internal.link;

import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.agent.internal.twin.Recursions;
import org.tacitstm.agent.internal.twin.Route;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.memory.JdkInternals.MethodReference;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Calls of lambdas and method references. Their classes have no bytes to copy, but the constant
 * pool names the method that they forward to, and their fields are the values that they captured.
 */
final class Lambdas {
  private static final String MARKER = "$$Lambda";
  private static final String NUMBER = "java/lang/Number";
  private static final Set<String> BOXES =
      Set.of(
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Float",
          "java/lang/Long",
          "java/lang/Double");

  /** What a lambda's class constructs on its own account. */
  private static final Set<String> SCAFFOLDING =
      Set.of(
          "java/lang/Object",
          "java/lang/invoke/SerializedLambda",
          "java/io/NotSerializableException");

  private record Forward(Class<?> owner, String name, String descriptor, boolean special) {}

  private Lambdas() {}

  static boolean isLambda(Class<?> type) {
    return type.isHidden() && type.isSynthetic() && type.getName().contains(MARKER);
  }

  /** Names a block for the user. */
  static String describe(Class<?> blockClass) throws IllegalAccessException {
    List<Forward> forwards = isLambda(blockClass) ? forwards(blockClass) : List.of();
    return forwards.size() == 1
        ? forwards.get(0).owner().getName() + "." + forwards.get(0).name()
        : blockClass.getName();
  }

  /** Returns what stands for a method of a lambda's class. */
  static MethodHandle body(MethodInfo method, Caller caller) throws Throwable {
    Class<?> lambda = method.declaringClass();
    List<Forward> forwards = forwards(lambda);
    if (forwards.isEmpty()) {
      return Calls.direct(method, caller); // It only boxes, unboxes, or is Object::new.
    }
    if (forwards.size() > 1) {
      return Effects.opaque(
          Calls.direct(method, caller), method.toString(), "its target is not known", caller);
    }
    List<MethodHandle> getters = capturedValueGetters(lambda);
    MethodType call = Erasure.twinType(method.descriptor(), true);
    for (int i = 0; i < getters.size(); i++) {
      call = call.insertParameterTypes(i, getters.get(i).type().returnType());
    }
    // The target has the rights of the class that made the lambda, and that is where to look.
    Class<?> maker = lambda.getNestHost();
    Caller forwarder =
        LibraryCalls.forLambdaOf(maker, caller)
            .forwardedBy(maker, "a lambda of " + maker.getName());
    noteRoute(new Route(lambda, method, getters), forwards.get(0));
    MethodHandle body = target(forwards.get(0), forwarder, getters.isEmpty()).asType(call);
    body = MethodHandles.dropArguments(body, getters.size(), Object.class);
    for (int i = getters.size() - 1; i >= 0; i--) {
      body = MethodHandles.foldArguments(body, i, getters.get(i));
    }
    return body;
  }

  /** Notes the way to a target that needs neither dispatch nor a check of its receiver. */
  private static void noteRoute(Route route, Forward forward) {
    MethodInfo target = Resolver.method(forward.owner(), forward.name(), forward.descriptor());
    boolean isBound = target.type().parameterCount() >= route.selected().type().parameterCount();
    if (target.isStatic() || (isBound && target.is(Opcodes.ACC_PRIVATE))) {
      Recursions.noteRoute(route, target);
    }
  }

  /** Returns the target with its real types, which bring the casts and boxing that are due. */
  private static MethodHandle target(Forward forward, Caller caller, boolean capturesNothing)
      throws Throwable {
    MethodInfo method = Resolver.method(forward.owner(), forward.name(), forward.descriptor());
    MethodType type = method.type().appendParameterTypes(Attempt.class);
    if (method.isConstructor()) {
      return Calls.creating(method, caller).asType(type.changeReturnType(forward.owner()));
    }
    int opcode = method.isStatic() ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
    MethodHandle target =
        forward.special()
            ? Calls.exactly(method, caller)
            : Calls.instruction(
                opcode, forward.owner(), forward.name(), forward.descriptor(), caller);
    if (capturesNothing && !method.isStatic()) {
      target = ExceptionCalls.checkingReceiver(target);
    }
    return target.asType(method.isStatic() ? type : type.insertParameterTypes(0, forward.owner()));
  }

  private static List<MethodHandle> capturedValueGetters(Class<?> lambda)
      throws ReflectiveOperationException {
    List<MethodHandle> getters = new ArrayList<>();
    for (Field field : lambda.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        Field captured = lambda.getDeclaredField("arg$" + (getters.size() + 1));
        MethodHandle getter = Lookups.TRUSTED.unreflectGetter(captured);
        getters.add(getter.asType(getter.type().erase()));
      }
    }
    return getters;
  }

  private static List<Forward> forwards(Class<?> lambda) throws IllegalAccessException {
    Forward held = forwardInClassData(lambda);
    if (held != null) {
      return List.of(held);
    }
    List<MethodReference> candidates = new ArrayList<>();
    List<MethodReference> unboxings = new ArrayList<>();
    for (MethodReference reference : JdkInternals.methodReferences(lambda)) {
      if (reference.owner().equals(NUMBER)) {
        unboxings.add(reference); // Alone, it is the target, and a Number can be mutable.
      } else if (!isScaffolding(reference)) {
        candidates.add(reference);
      }
    }
    List<Forward> forwards = new ArrayList<>();
    for (MethodReference reference : candidates.isEmpty() ? unboxings : candidates) {
      Class<?> owner = ClassInfo.load(reference.owner(), lambda);
      forwards.add(new Forward(owner, reference.name(), reference.descriptor(), false));
    }
    return forwards;
  }

  // A target that the lambda's class could not name itself is given to it as a handle.
  private static @Nullable Forward forwardInClassData(Class<?> lambda)
      throws IllegalAccessException {
    Object data =
        MethodHandles.classData(Lookups.in(lambda), ConstantDescs.DEFAULT_NAME, Object.class);
    if (!(data instanceof MethodHandle handle)) {
      return null;
    }
    MethodHandleInfo target = Lookups.TRUSTED.revealDirect(handle);
    return new Forward(
        target.getDeclaringClass(),
        target.getName(),
        target.getMethodType().toMethodDescriptorString(),
        target.getReferenceKind() == MethodHandleInfo.REF_invokeSpecial);
  }

  private static boolean isScaffolding(MethodReference reference) {
    if (reference.name().equals("<init>")) {
      return SCAFFOLDING.contains(reference.owner());
    }
    String descriptor = reference.descriptor();
    boolean boxes = reference.name().equals("valueOf") && descriptor.charAt(2) == ')';
    boolean unboxes = reference.name().endsWith("Value") && descriptor.startsWith("()");
    return BOXES.contains(reference.owner()) && (boxes || unboxes);
  }
}
