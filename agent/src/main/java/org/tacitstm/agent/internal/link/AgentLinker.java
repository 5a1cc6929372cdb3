package org.tacitstm.agent.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.LateProperties;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.library.UserFrames;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Drivers;
import org.tacitstm.agent.internal.twin.Site;
import org.tacitstm.agent.internal.twin.Sites;
import org.tacitstm.internal.link.Linker;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.Attempt;

/** Links each kind of {@link Site}. */
public final class AgentLinker implements Linker {
  @Override
  public CallSite link(Class<?> generated, int site, MethodType type) {
    CallSite[] linked = new CallSite[1];
    MethodHandle unused =
        Linking.outsideTransaction(
            () -> {
              linked[0] = callSite(Sites.find(generated, site), type);
              return linked[0].getTarget();
            });
    return linked[0];
  }

  @Override
  public MethodHandle entry(Class<?> owner, String name, String descriptor) {
    LateProperties.warnOnce();
    return Linking.outsideTransaction(
        () -> Drivers.forOrdinaryCode(Calls.driver(Resolver.method(owner, name, descriptor))));
  }

  @Override
  public MethodHandle block(Class<?> blockClass, Class<?> blockInterface) {
    LateProperties.warnOnce();
    if (Lambdas.isLambda(blockClass) && !ClassInfo.isJdk(blockClass)) {
      Provenance.noteApplication(blockClass.getName()); // This spares start-up a walk of the stack.
    } else {
      UserFrames.noteCallerOfBlock();
    }
    return driver(blockClass, blockInterface, null);
  }

  @Override
  public MethodHandle namedBlock(Class<?> blockClass, String name, @Nullable String usersClass) {
    LateProperties.warnOnce();
    if (usersClass != null) {
      Provenance.noteApplication(usersClass);
    }
    return driver(blockClass, Supplier.class, name);
  }

  private static MethodHandle driver(
      Class<?> blockClass, Class<?> blockInterface, @Nullable String name) {
    return Linking.outsideTransaction(
        () -> {
          MethodInfo method =
              blockInterface == Runnable.class
                  ? Resolver.method(blockInterface, "run", "()V")
                  : Resolver.method(blockInterface, "get", "()Ljava/lang/Object;");
          return Drivers.forOrdinaryCode(
              Drivers.generate(
                  new AtomicMethod(
                      name != null ? name : Lambdas.describe(blockClass), List.of(), false),
                  method.descriptor(),
                  false,
                  flavor -> new Site.BlockBody(blockClass, method, flavor)));
        });
  }

  @Override
  public void noteKeptWrites(String call, Attempt attempt) {
    new KeepingSite(call, Attempt.class, "a transaction", Remedy.SUSPENSION).beforeChange(attempt);
  }

  private static CallSite callSite(Site site, MethodType type) throws Throwable {
    if (site instanceof Site.PrivateCall iterating) {
      return IteratorCalls.site(iterating.call(), iterating.privacy());
    }
    if (!(site instanceof Site.Call call)) {
      return new ConstantCallSite(target(site, type).asType(type));
    }
    Class<?> owner = ClassInfo.load(call.owner(), call.caller().host());
    CallSite made = Calls.site(call.opcode(), owner, call.name(), call.descriptor(), call.caller());
    return made.type().equals(type)
        ? made
        : new ConstantCallSite(made.dynamicInvoker().asType(type));
  }

  private static MethodHandle target(Site site, MethodType type) throws Throwable {
    if (site instanceof Site.Linked linked) {
      return linked.target();
    } else if (site instanceof Site.Dynamic dynamic) {
      return PoolConstants.invokeDynamic(dynamic.instruction(), dynamic.caller());
    } else if (site instanceof Site.PoolConstant constant) {
      return constant(type, PoolConstants.resolve(constant.constant(), constant.host()));
    } else if (site instanceof Site.Initialization use) {
      return Allocations.before(ClassInfo.load(use.className(), use.host()));
    } else if (site instanceof Site.LoadedInitialization use) {
      return InitializationGuard.of(use.type());
    } else if (site instanceof Site.StaticFinal read) {
      return staticFinal(read.field(), type);
    } else if (site instanceof Site.Field field) {
      return EmbeddedCalls.field(field);
    } else if (site instanceof Site.Offer offer) {
      return EmbeddedCalls.taking(offer);
    } else if (site instanceof Site.Known known) {
      return constant(type, known.value());
    } else if (site instanceof Site.AtomicBody body) {
      return Calls.atomicBody(body.method(), body.flavor());
    } else if (site instanceof Site.Diverted twin) {
      return CurrentCode.afterDiversion(twin.method(), twin.flavor());
    } else if (site instanceof Site.BlockBody body) {
      Caller caller = new Caller(body.blockClass(), "Stm.atomic", body.flavor());
      return Calls.onReceiver(body.blockClass(), body.method(), caller);
    }
    throw ((Site.Failure) site).error();
  }

  private static MethodHandle staticFinal(FieldInfo field, MethodType type)
      throws ReflectiveOperationException {
    Class<?> owner = field.owner().type();
    if (JdkInternals.isInitialized(owner) && !type.returnType().isPrimitive()) {
      return constant(type, Memory.loadReference(owner, field.offset())); // Its type may be absent.
    }
    // The initializer may be running on this thread, and may yet assign it.
    Class<?> fieldType = PoolConstants.fieldType(field.descriptor(), owner);
    return Lookups.TRUSTED.findStaticGetter(owner, field.name(), fieldType);
  }

  private static MethodHandle constant(MethodType type, @Nullable Object value) {
    return MethodHandles.constant(type.returnType(), value);
  }
}
