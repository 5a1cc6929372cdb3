package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/** What an {@code invokedynamic} in generated code stands for. It is linked when first reached. */
public sealed interface Site {
  /** A method call, as the original instruction had it. Takes the attempt last. */
  record Call(Caller caller, int opcode, String owner, String name, String descriptor)
      implements Site {}

  /** A call that makes or uses a private iterator. */
  record PrivateCall(Call call, Privacy privacy) implements Site {}

  /** An {@code invokedynamic} of the original. Takes the attempt last. */
  record Dynamic(Caller caller, InvokeDynamicInsnNode instruction) implements Site {}

  /** A method handle, method type or dynamic constant of the original, in ASM's form. */
  record PoolConstant(Class<?> host, Object constant) implements Site {}

  /** The first use of a class. Takes the attempt. */
  record Initialization(Class<?> host, String className) implements Site {}

  /** The first use of a class that is already loaded. Takes the attempt. */
  record LoadedInitialization(Class<?> type) implements Site {}

  /** A static final field that the twin may not name. */
  record StaticFinal(FieldInfo field) implements Site {}

  /** A field instruction of an embedded twin. Takes the attempt last. */
  record Field(Class<?> host, FieldInsnNode instruction) implements Site {}

  /** An embedded twin's asking for the attempt to run in, by its method's name and descriptor. */
  record Offer(Class<?> host, String method) implements Site {}

  /** An object known at generation. */
  record Known(@Nullable Object value) implements Site {}

  /** A handle known at generation. */
  record Linked(MethodHandle target) implements Site {}

  /** An instruction that could not be resolved, which fails only if it is reached. */
  record Failure(LinkageError error) implements Site {}

  /** A driver's call of an atomic method's twin. */
  record AtomicBody(MethodInfo method, Flavor flavor) implements Site {}

  /** All that is left of a twin once its method's class has been redefined. */
  record Diverted(MethodInfo method, Flavor flavor) implements Site {}

  /** A driver's call of a block. */
  record BlockBody(Class<?> blockClass, MethodInfo method, Flavor flavor) implements Site {}
}
