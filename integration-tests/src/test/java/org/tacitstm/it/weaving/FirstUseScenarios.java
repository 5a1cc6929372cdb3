package org.tacitstm.it.weaving;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.tacitstm.Stm;

/** A transaction reads a class's bytecode while the JVM links the class for another thread. */
class FirstUseScenarios {
  private static final int ROUNDS = Integer.getInteger("tacit.firstUse.rounds", 25);
  private static final int FIELDS = 300;
  private static final int SETTERS = 200;
  private static final Type WIDE = Type.getObjectType("Wide");

  @Test
  void theTransactionWritesTheFieldsThatTheSourceNames() throws Exception {
    byte[] wide = wideClass();
    byte[] caller = callerClass();
    long linkingNanos = 1;
    for (int round = 0; round < ROUNDS; round++) {
      BytesLoader loader = new BytesLoader();
      Class<?> wideClass = loader.define(wide);
      IntConsumer setter = (IntConsumer) loader.define(caller).getConstructor().newInstance();
      Stm.atomic(() -> setter.accept(0));

      CyclicBarrier start = new CyclicBarrier(2);
      FutureTask<Long> linking =
          new FutureTask<>(
              () -> {
                start.await();
                long before = System.nanoTime();
                Class.forName(wideClass.getName(), true, loader);
                return System.nanoTime() - before;
              });
      new Thread(linking).start();
      start.await();
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(linkingNanos));
      Stm.atomic(() -> setter.accept(1));
      linkingNanos = linking.get() + 1;

      for (int field = 0; field < FIELDS; field++) {
        assertEquals(field, wideClass.getField("f" + field).getInt(null), "round " + round);
      }
    }
  }

  /** Each of its setters gives every field its own number. There are many, to be slow to link. */
  private static byte[] wideClass() {
    ClassWriter writer = newClass(WIDE.getInternalName());
    for (int field = 0; field < FIELDS; field++) {
      writer.visitField(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "f" + field, "I", null, null);
    }
    for (int setter = 0; setter < SETTERS; setter++) {
      GeneratorAdapter code = newMethod(writer, Opcodes.ACC_STATIC, setter(setter));
      for (int field = 0; field < FIELDS; field++) {
        code.push(field);
        code.putStatic(WIDE, "f" + field, Type.INT_TYPE);
      }
      code.returnValue();
      code.endMethod();
    }
    return writer.toByteArray();
  }

  /** Calls a setter, unless it is given zero. */
  private static byte[] callerClass() {
    ClassWriter writer = newClass("Caller", Type.getInternalName(IntConsumer.class));
    Method constructor = Method.getMethod("void <init>()");
    GeneratorAdapter code = newMethod(writer, 0, constructor);
    code.loadThis();
    code.invokeConstructor(Type.getType(Object.class), constructor);
    code.returnValue();
    code.endMethod();

    code = newMethod(writer, 0, Method.getMethod("void accept(int)"));
    var end = code.newLabel();
    code.loadArg(0);
    code.ifZCmp(GeneratorAdapter.EQ, end);
    code.invokeStatic(WIDE, setter(SETTERS / 2));
    code.mark(end);
    code.returnValue();
    code.endMethod();
    return writer.toByteArray();
  }

  private static Method setter(int number) {
    return new Method("set" + number, "()V");
  }

  private static ClassWriter newClass(String name, String... interfaces) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", interfaces);
    return writer;
  }

  private static GeneratorAdapter newMethod(ClassWriter writer, int access, Method method) {
    return new GeneratorAdapter(Opcodes.ACC_PUBLIC | access, method, null, null, writer);
  }
}
