package org.tacitstm.agent.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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
  /** Bootstraps whose call sites read nothing mutable, once {@code Desugaring} has been applied. */
  private static final Set<String> HARMLESS =
      Set.of(
          "java/lang/invoke/LambdaMetafactory",
          "java/lang/invoke/StringConcatFactory",
          "java/lang/runtime/SwitchBootstraps");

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
    MethodType type = methodType(instruction.desc, host);
    CallSite site =
        (CallSite) bootstrap(instruction.bsm, instruction.name, type, instruction.bsmArgs, host);
    MethodHandle direct = Handles.ignoringAttempt(site.dynamicInvoker());
    String bootstrap = instruction.bsm.getOwner();
    return HARMLESS.contains(bootstrap)
        ? direct
        : Effects.opaque(
            direct,
            "invokedynamic of " + bootstrap.replace('/', '.'),
            "Tacit cannot see through it",
            caller);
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
