package org.tacitstm.agent.internal.twin;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.Function;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.tacitstm.internal.barrier.DirectBarriers;
import org.tacitstm.internal.link.Bootstraps;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.internal.transaction.OtherWork;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.internal.transaction.Transactions;

/**
 * Generates the driver of an atomic method: the loop that {@link Transaction} shows, with the
 * method's own signature so that nothing is boxed. Drivers are hidden, and so not in stack traces.
 */
public final class Drivers {
  private static final String CLASS_NAME = Type.getInternalName(Bootstraps.class) + "$Driver";
  private static final Type TRANSACTION = Type.getType(Transaction.class);
  private static final Type ATTEMPT = Type.getType(Attempt.class);
  private static final Type ENGINE = Type.getType(Engine.class);
  private static final Type ATOMIC_METHOD = Type.getType(AtomicMethod.class);
  private static final Method ENTER = new Method("enter", Type.VOID_TYPE, new Type[] {TRANSACTION});

  /**
   * The local variables of the method that enters a transaction. The JVM checks that there is stack
   * for them even in compiled code, in case it has to deoptimize. Once that method has returned,
   * its 4 KB are there for committing or undoing, at the price of one store.
   */
  static final int RESERVED_SLOTS = 512;

  private final ClassWriter writer = Twins.newClassWriter(CLASS_NAME);
  private final Sites sites = new Sites();
  private final Method run;
  private final Method start;

  private Drivers(String descriptor, boolean isStatic) {
    run = new Method("run", Erasure.twinDescriptor(descriptor, isStatic));
    start = new Method("start", Erasure.descriptor(descriptor, isStatic));
  }

  /** Returns a driver with a twin's signature, for calls from twins. */
  public static MethodHandle generate(
      AtomicMethod method, String descriptor, boolean isStatic, Function<Flavor, Site> body) {
    Drivers driver = new Drivers(descriptor, isStatic);
    driver.writeEnter();
    driver.writeRun(method, body);
    driver.writeStart();
    MethodHandles.Lookup trusted = JdkInternals.trustedLookup();
    try {
      Class<?> generated =
          trusted
              .in(Bootstraps.class)
              .defineHiddenClass(driver.writer.toByteArray(), true)
              .lookupClass();
      driver.sites.publishFor(generated);
      return trusted.findStatic(generated, "run", Erasure.twinType(descriptor, isStatic));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot define the driver of " + method.name(), e);
    }
  }

  /** Returns the same driver for calls from ordinary code, which have no attempt to pass. */
  public static MethodHandle forOrdinaryCode(MethodHandle driver) {
    MethodHandles.Lookup trusted = JdkInternals.trustedLookup();
    int attempt = driver.type().parameterCount() - 1;
    MethodType type = driver.type().dropParameterTypes(attempt, attempt + 1);
    try {
      return trusted.findStatic(trusted.revealDirect(driver).getDeclaringClass(), "start", type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("not a driver: " + driver, e);
    }
  }

  private void writeEnter() {
    MethodVisitor code =
        writer.visitMethod(Opcodes.ACC_STATIC, ENTER.getName(), ENTER.getDescriptor(), null, null);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitVarInsn(Opcodes.ISTORE, RESERVED_SLOTS);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, TRANSACTION.getInternalName(), "enter", "()V", false);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private void writeStart() {
    GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_STATIC, start, null, null, writer);
    code.invokeStatic(Type.getType(OtherWork.class), method("refuseIfHosted", Type.VOID_TYPE));
    code.loadArgs();
    code.invokeStatic(Type.getType(Transactions.class), method("current", TRANSACTION));
    code.invokeVirtual(TRANSACTION, method("attempt", ATTEMPT));
    code.invokeStatic(Type.getObjectType(CLASS_NAME), run);
    code.returnValue();
    code.endMethod();
  }

  private void writeRun(AtomicMethod method, Function<Flavor, Site> body) {
    GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_STATIC, run, null, null, writer);
    Label attempt = code.newLabel();
    Label notDirect = code.newLabel();
    Label useLogged = code.newLabel();
    Label ran = code.newLabel();
    Label committed = code.newLabel();
    Label failed = code.newLabel();
    code.visitTryCatchBlock(attempt, committed, failed, null);

    // Fetched first: linking could fail, and must not once the transaction has been entered.
    int self = code.newLocal(ATOMIC_METHOD);
    sites.emit(code, new Site.Known(method), "()" + ATOMIC_METHOD);
    code.storeLocal(self);
    int transaction = code.newLocal(TRANSACTION);
    loadAttempt(code);
    code.invokeVirtual(ATTEMPT, method("transaction", TRANSACTION));
    code.dup();
    code.storeLocal(transaction);
    code.invokeStatic(Type.getObjectType(CLASS_NAME), ENTER);

    code.mark(attempt);
    code.loadLocal(transaction);
    code.loadLocal(self);
    loadAttempt(code);
    loadEngine(code);
    code.invokeVirtual(
        TRANSACTION, method("begin", Type.BOOLEAN_TYPE, ATOMIC_METHOD, ATTEMPT, ENGINE));
    code.ifZCmp(GeneratorAdapter.EQ, notDirect);
    callTwin(code, body.apply(Flavor.DIRECT));
    loadAttempt(code);
    code.invokeStatic(
        Type.getType(DirectBarriers.class), method("confirmResult", Type.VOID_TYPE, ATTEMPT));
    code.goTo(ran);
    code.mark(notDirect);
    loadAttempt(code);
    code.invokeVirtual(ATTEMPT, method("onlyLocks", Type.BOOLEAN_TYPE));
    code.ifZCmp(GeneratorAdapter.EQ, useLogged);
    callTwin(code, body.apply(Flavor.LOCKING));
    code.goTo(ran);
    code.mark(useLogged);
    callTwin(code, body.apply(Flavor.LOGGED));
    code.mark(ran); // result
    code.loadLocal(transaction);
    code.invokeVirtual(TRANSACTION, method("commit", Type.VOID_TYPE));
    code.mark(committed);
    code.loadLocal(transaction);
    code.loadLocal(self);
    loadAttempt(code);
    loadEngine(code);
    code.invokeVirtual(
        TRANSACTION, method("leave", Type.VOID_TYPE, ATOMIC_METHOD, ATTEMPT, ENGINE));
    code.returnValue();

    code.mark(failed); // thrown
    code.loadLocal(transaction);
    code.swap();
    code.loadLocal(self);
    code.swap(); // transaction, method, thrown
    code.invokeVirtual(
        TRANSACTION,
        method("recover", Type.VOID_TYPE, ATOMIC_METHOD, Type.getType(Throwable.class)));
    code.goTo(attempt);
    code.endMethod();
  }

  private void callTwin(GeneratorAdapter code, Site twin) {
    code.loadArgs();
    sites.emit(code, twin, run.getDescriptor());
  }

  private static void loadEngine(GeneratorAdapter code) {
    code.getStatic(Type.getType(Transactions.class), "ENGINE", ENGINE);
  }

  private void loadAttempt(GeneratorAdapter code) {
    code.loadArg(run.getArgumentTypes().length - 1);
  }

  private static Method method(String name, Type result, Type... parameters) {
    return new Method(name, result, parameters);
  }
}
