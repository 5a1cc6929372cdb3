package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.channels.Channels;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.util.Collection;
import java.util.Collections;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Factories;
import org.tacitstm.agent.internal.link.HandleInterpreter;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.InitializationGuard;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Exceptions;

/** Finds the replacement for each method that the policy calls a model. */
public final class Models {
  private Models() {}

  public static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    if (method.declaringClass().getName().startsWith(Spans.PACKAGES)) {
      return Spans.start(method, caller);
    }
    if (method.name().endsWith("etAccessible")) {
      return HiddenState.of(method, caller);
    }
    if (Settings.belongsTo(method)) {
      return Settings.of(method, caller);
    }
    MethodType type = Erasure.twinType(method.descriptor(), method.isStatic());
    MethodHandle model =
        switch (method.declaringClass().getName()) {
          case "java.lang.System" -> Lookups.named(Copies.class, "arraycopy");
          case "java.util.Arrays" -> BulkArrays.of(method, caller);
          case "java.lang.Object" -> bound(Copies.class, "cloneOf", Calls.direct(method, caller));
          case "java.lang.Class" -> ofClass(method, caller);
          case "java.lang.Enum" -> onInitializedEnum(method, caller);
          case "java.lang.invoke.MethodType", "java.lang.reflect.Proxy", "java.nio.file.Path" ->
              onCopiedArrays(method, caller);
          case "java.io.File", "java.net.URL" -> Extensions.of(method, caller);
          // The real method caches a rule with the zone's offset, which a rollback may take back.
          case "sun.util.calendar.ZoneInfo" ->
              Calls.exactly(
                  Resolver.method(
                      method.declaringClass(), "getLastRuleInstance", method.descriptor()),
                  caller);
          case "java.lang.Thread" -> Sleeps.of(method, caller);
          case "java.lang.ThreadLocal" -> ThreadLocals.of(method, caller);
          case "java.lang.AbstractStringBuilder" -> appendAsString(method, caller);
          case "java.lang.reflect.Array" -> ReflectiveAccess.array(method, caller);
          case "java.io.ObjectStreamClass" -> Serialization.of(method, caller);
          case "java.lang.ClassValue",
              "java.lang.NullPointerException",
              "java.lang.Throwable",
              "java.util.ResourceBundle" ->
              HiddenState.of(method, caller);
          // Its twins run only on streams in memory, where no interrupt has a wait to end.
          case "java.nio.channels.spi.AbstractInterruptibleChannel" ->
              caller.host().getNestHost() == Channels.class
                  ? MethodHandles.empty(type)
                  : Calls.below(Treatment.MODEL, method, caller);
          case "java.lang.invoke.MethodHandles$Lookup" ->
              Handles.filtering(
                  1, bound(Models.class, "withInitializedOwner"), Calls.direct(method, caller));
          case "sun.misc.Unsafe" -> UnsafeAccess.ofPublic(method, caller);
          case "com.fasterxml.jackson.core.JsonFactory",
              "com.sun.org.apache.xml.internal.utils.StringBufferPool",
              "com.sun.xml.internal.stream.util.ThreadLocalBufferAllocator" ->
              withoutPool(method, caller);
          case "java.lang.reflect.Field" -> ReflectiveAccess.field(method, caller);
          case "java.lang.reflect.Method" -> bound(ReflectiveCalls.class, "invoke", caller);
          case "java.lang.reflect.Constructor" ->
              bound(ReflectiveCalls.class, "newInstance", caller);
          case "java.lang.invoke.MethodHandles" ->
              method.name().equals("lookup")
                  ? constant(type, Lookups.in(caller.host()))
                  : onCopiedArrays(method, caller);
          case "java.security.AccessController" -> unprivileged(method, caller);
          // Parallel work would run outside the transaction, so there is none.
          case "java.util.stream.AbstractPipeline" -> constant(type, false);
          case "java.util.concurrent.ForkJoinPool" -> constant(type, 1);
          case "java.util.concurrent.CompletableFuture" ->
              Completions.completes(method)
                  ? Completions.of(method, caller)
                  : ConcurrentReads.of(method, caller);
          case "java.lang.ref.ReferenceQueue", "java.util.WeakHashMap" ->
              Lookups.named(ReferenceQueues.class, method.name());
          case "java.util.concurrent.atomic.AtomicIntegerFieldUpdater" ->
              newUpdater("AtomicIntegerFieldUpdaterImpl", method, caller);
          case "java.util.concurrent.atomic.AtomicLongFieldUpdater" ->
              newUpdater("CASUpdater", method, caller);
          case "java.util.concurrent.atomic.AtomicReferenceFieldUpdater" ->
              newUpdater("AtomicReferenceFieldUpdaterImpl", method, caller);
          case "java.util.Random" ->
              MethodHandles.guardWithTest(
                  Lookups.named(Class.class, "isInstance").bindTo(ThreadLocalRandom.class),
                  Calls.direct(method, caller),
                  Calls.below(Treatment.MODEL, method, caller));
          case "java.util.Collections" -> shuffle(caller);
          case "java.lang.invoke.MethodHandle" ->
              Handles.filtering(
                  1,
                  bound(Copies.class, "copyOf"),
                  bound(HandleInterpreter.class, "invokeWithArguments", caller).asType(type));
          case "jdk.internal.misc.Unsafe" -> UnsafeAccess.of(method, caller);
          case "org.mockito.internal.util.reflection.ModuleMemberAccessor",
              "org.mockito.internal.util.reflection.ReflectionMemberAccessor" ->
              bound(ReflectiveCalls.class, "invokeForAccessor", caller.flavor());
          default -> {
            if (!Policy.isConcurrent(method.declaringClass())) {
              throw new LinkageError("the policy names a model that is missing: " + method);
            }
            yield ConcurrentReads.of(method, caller);
          }
        };
    return caller.flavor() == Flavor.KEEPING
        ? KeptWrites.insteadOf(model.asType(type), method, caller).asType(type)
        : model.asType(type);
  }

  static MethodHandle bound(Class<?> owner, String name, Object... leadingArguments) {
    return MethodHandles.insertArguments(Lookups.named(owner, name), 0, leadingArguments);
  }

  private static MethodHandle ofClass(MethodInfo method, Caller caller) throws Throwable {
    return switch (method.name()) {
      case "forName" -> forName(method, caller);
      case "newInstance" -> bound(ReflectiveCalls.class, "newInstanceOf", caller);
      case "getEnumConstants", "getEnumConstantsShared" -> onInitializedEnum(method, caller);
      default ->
          Handles.after(onCopiedArrays(method, caller), Lookups.named(Factories.class, "adopt"));
    };
  }

  /** For a pool of buffers. A new one will do, and being the attempt's own need not go back. */
  private static MethodHandle withoutPool(MethodInfo method, Caller caller) throws Throwable {
    Class<?> pooled = method.type().returnType();
    if (pooled == void.class) {
      return MethodHandles.empty(Erasure.twinType(method.descriptor(), method.isStatic()));
    }
    MethodHandle create = Calls.creating(Resolver.method(pooled, "<init>", "()V"), caller);
    return method.isStatic() ? create : MethodHandles.dropArguments(create, 0, Object.class);
  }

  /** For a method that would be harmless, but that it initializes the enum that comes first. */
  private static MethodHandle onInitializedEnum(MethodInfo method, Caller caller) throws Throwable {
    return Handles.filtering(0, bound(Models.class, "initialized"), Calls.direct(method, caller));
  }

  static @Nullable Object initialized(@Nullable Object type, Attempt attempt) {
    if (type instanceof Class<?> enumType && enumType.isEnum()) {
      InitializationGuard.ensure(enumType, attempt);
    }
    return type;
  }

  /** Making a handle on a static field, given as itself or by its class, initializes that class. */
  static @Nullable Object withInitializedOwner(@Nullable Object named, Attempt attempt) {
    if (named instanceof Class<?> owner) {
      InitializationGuard.ensure(owner, attempt);
    } else if (named instanceof Field field && Modifier.isStatic(field.getModifiers())) {
      InitializationGuard.ensure(field.getDeclaringClass(), attempt);
    }
    return named;
  }

  private static MethodHandle forName(MethodInfo method, Caller caller) {
    return method.type().parameterCount() == 1
        ? bound(ReflectiveCalls.class, "forName", caller.host())
        : bound(ReflectiveCalls.class, "forNameIn");
  }

  /** For a method that would be harmless, but that it reads the arrays that it is given. */
  private static MethodHandle onCopiedArrays(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle call = Calls.direct(method, caller);
    MethodType parameters = method.type();
    for (int i = 0; i < parameters.parameterCount(); i++) {
      if (Collection.class.isAssignableFrom(parameters.parameterType(i))) {
        return Calls.below(Treatment.MODEL, method, caller);
      }
      if (parameters.parameterType(i).isArray()) {
        call =
            Handles.filtering(method.isStatic() ? i : i + 1, bound(Copies.class, "copyOf"), call);
      }
    }
    return call;
  }

  private static MethodHandle constant(MethodType type, Object value) {
    return MethodHandles.dropArguments(
        MethodHandles.constant(type.returnType(), value), 0, type.parameterList());
  }

  /** Without a security manager, a privileged action is an ordinary one. */
  @SuppressWarnings("removal")
  private static MethodHandle unprivileged(MethodInfo method, Caller caller) throws Throwable {
    if (System.getSecurityManager() != null) {
      return Calls.below(Treatment.MODEL, method, caller);
    }
    MethodType given = method.type();
    Class<?> action = given.parameterType(0);
    MethodHandle run =
        Calls.instruction(Opcodes.INVOKEINTERFACE, action, "run", "()Ljava/lang/Object;", caller);
    return MethodHandles.dropArguments(
        action == PrivilegedAction.class ? run : bound(Models.class, "wrappingFailure", run),
        1,
        given.erase().dropParameterTypes(0, 1).parameterList());
  }

  static @Nullable Object wrappingFailure(MethodHandle run, Object action, Attempt attempt)
      throws Throwable {
    try {
      return (Object) run.invokeExact(action, attempt);
    } catch (RuntimeException unchecked) {
      throw unchecked;
    } catch (Exception checked) {
      throw new PrivilegedActionException((Exception) Exceptions.caught(checked, attempt));
    }
  }

  // Called through a handle, the real method would deny a class access to its own private field.
  private static MethodHandle newUpdater(String implementation, MethodInfo method, Caller caller)
      throws ReflectiveOperationException {
    Class<?> owner = method.declaringClass();
    MethodType given = method.type();
    MethodHandle constructor =
        Lookups.TRUSTED.findConstructor(
            ClassInfo.load(owner.getName() + "$" + implementation, owner),
            given.changeReturnType(void.class).appendParameterTypes(Class.class));
    return Handles.ignoringAttempt(
        MethodHandles.insertArguments(constructor, given.parameterCount(), caller.host()));
  }

  // The real method draws on one generator for all threads, whose seed nobody can set or see.
  private static MethodHandle shuffle(Caller caller) throws Throwable {
    MethodInfo withSource =
        Resolver.method(Collections.class, "shuffle", "(Ljava/util/List;Ljava/util/Random;)V");
    MethodHandle source = Lookups.named(ThreadLocalRandom.class, "current");
    return MethodHandles.collectArguments(
        Calls.exactly(withSource, caller), 1, source.asType(source.type().erase()));
  }

  // The real method formats in a buffer that the thread shares with harmless calls.
  private static MethodHandle appendAsString(MethodInfo method, Caller caller) throws Throwable {
    MethodType valueOf = MethodType.methodType(String.class, method.type().parameterType(0));
    MethodInfo append =
        Resolver.method(
            method.declaringClass(),
            "append",
            "(Ljava/lang/String;)Ljava/lang/AbstractStringBuilder;");
    return MethodHandles.filterArguments(
        Calls.exactly(append, caller),
        1,
        Lookups.TRUSTED
            .findStatic(String.class, "valueOf", valueOf)
            .asType(valueOf.changeReturnType(Object.class)));
  }
}
