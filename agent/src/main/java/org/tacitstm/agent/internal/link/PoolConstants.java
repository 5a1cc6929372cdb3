package org.tacitstm.agent.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Sites;
import org.tacitstm.internal.link.Bootstraps;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Resolves an original's bootstraps and constants with the original's rights. So a lambda that is
 * made in a transaction is an ordinary one, and works as well after it.
 */
final class PoolConstants {
  private static final String LAMBDA_FACTORY = "java/lang/invoke/LambdaMetafactory";

  /** Bootstraps whose call sites read nothing mutable, once {@code Desugaring} has been applied. */
  private static final Set<String> HARMLESS =
      Set.of(
          LAMBDA_FACTORY,
          "java/lang/invoke/StringConcatFactory",
          "java/lang/runtime/SwitchBootstraps");

  /** By the class that makes them, and then by place and instruction. */
  private static final ClassValue<Map<List<Object>, MethodHandle>> LAMBDAS =
      new ClassValue<>() {
        @Override
        protected Map<List<Object>, MethodHandle> computeValue(Class<?> host) {
          return new ConcurrentHashMap<>();
        }
      };

  private PoolConstants() {}

  static MethodHandle invokeDynamic(InvokeDynamicInsnNode instruction, Caller caller)
      throws Throwable {
    Class<?> host = caller.host();
    if (Sites.isSite(instruction)) {
      // The one site ahead of an entry, which asks whether to run its embedded twin instead.
      return MethodHandles.empty(MethodType.methodType(Object.class, Attempt.class));
    }
    if (instruction.bsm.getOwner().equals(Type.getInternalName(Bootstraps.class))) {
      // An atomic method's entry, met inside the code that another agent has put around it.
      return Calls.driver(Resolver.method(host, instruction.name, (String) instruction.bsmArgs[0]));
    }
    String bootstrap = instruction.bsm.getOwner();
    MethodHandle direct =
        bootstrap.equals(LAMBDA_FACTORY) ? lambda(instruction, caller) : link(instruction, host);
    return HARMLESS.contains(bootstrap)
        ? direct
        : Effects.opaque(
            direct,
            "invokedynamic of " + bootstrap.replace('/', '.'),
            "Tacit cannot see through it",
            caller);
  }

  /** Gives all twins of a method the same class for a lambda, so that they can test for it. */
  private static MethodHandle lambda(InvokeDynamicInsnNode instruction, Caller caller)
      throws Throwable {
    Map<List<Object>, MethodHandle> factories = LAMBDAS.get(caller.host());
    List<Object> key =
        List.of(
            caller.location(), instruction.name, instruction.desc, List.of(instruction.bsmArgs));
    if (!factories.containsKey(key)) {
      factories.putIfAbsent(key, link(instruction, caller.host()));
    }
    return Objects.requireNonNull(factories.get(key));
  }

  private static MethodHandle link(InvokeDynamicInsnNode instruction, Class<?> host)
      throws Throwable {
    MethodType type = methodType(instruction.desc, host);
    CallSite site =
        (CallSite) bootstrap(instruction.bsm, instruction.name, type, instruction.bsmArgs, host);
    return Handles.ignoringAttempt(site.dynamicInvoker());
  }

  static @Nullable Object resolve(Object constant, Class<?> host) throws Throwable {
    if (constant instanceof Type type) {
      return type.getSort() == Type.METHOD
          ? methodType(type.getDescriptor(), host)
          : fieldType(type.getDescriptor(), host);
    }
    if (constant instanceof Handle handle) {
      return methodHandle(handle, host);
    }
    if (constant instanceof ConstantDynamic dynamic) {
      Object[] arguments = new Object[dynamic.getBootstrapMethodArgumentCount()];
      for (int i = 0; i < arguments.length; i++) {
        arguments[i] = dynamic.getBootstrapMethodArgument(i);
      }
      Class<?> type = fieldType(dynamic.getDescriptor(), host);
      return bootstrap(dynamic.getBootstrapMethod(), dynamic.getName(), type, arguments, host);
    }
    return constant;
  }

  private static Object bootstrap(
      Handle method, String name, Object type, Object[] constants, Class<?> host) throws Throwable {
    List<@Nullable Object> arguments = new ArrayList<>(List.of(Lookups.in(host), name, type));
    for (Object constant : constants) {
      arguments.add(resolve(constant, host));
    }
    return methodHandle(method, host).invokeWithArguments(arguments);
  }

  private static MethodHandle methodHandle(Handle handle, Class<?> host)
      throws ReflectiveOperationException {
    MethodHandles.Lookup lookup = Lookups.in(host);
    Class<?> owner = ClassInfo.load(handle.getOwner(), host);
    String name = handle.getName();
    String descriptor = handle.getDesc();
    return switch (handle.getTag()) {
      case Opcodes.H_GETFIELD -> lookup.findGetter(owner, name, fieldType(descriptor, host));
      case Opcodes.H_GETSTATIC -> lookup.findStaticGetter(owner, name, fieldType(descriptor, host));
      case Opcodes.H_PUTFIELD -> lookup.findSetter(owner, name, fieldType(descriptor, host));
      case Opcodes.H_PUTSTATIC -> lookup.findStaticSetter(owner, name, fieldType(descriptor, host));
      case Opcodes.H_INVOKESTATIC -> lookup.findStatic(owner, name, methodType(descriptor, host));
      case Opcodes.H_INVOKESPECIAL ->
          lookup.findSpecial(owner, name, methodType(descriptor, host), host);
      case Opcodes.H_NEWINVOKESPECIAL ->
          lookup.findConstructor(owner, methodType(descriptor, host));
      default -> lookup.findVirtual(owner, name, methodType(descriptor, host));
    };
  }

  private static MethodType methodType(String descriptor, Class<?> host) {
    return MethodType.fromMethodDescriptorString(descriptor, host.getClassLoader());
  }

  static Class<?> fieldType(String descriptor, Class<?> host) {
    return methodType("()" + descriptor, host).returnType();
  }
}
