package org.tacitstm.it.differential;

import static java.lang.invoke.MethodType.methodType;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.VarHandle;
import java.lang.invoke.WrongMethodTypeException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Method handles, variable handles and reflection. */
@SuppressWarnings({"UnusedMethod", "UnusedVariable"}) // They are called through handles.
class HandleSnippets {
  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  private static final class Account {
    long balance;
    volatile boolean open;
    String owner = "";

    long deposit(int amount) {
      return balance += amount;
    }

    long depositAll(int... amounts) {
      return balance += IntStream.of(amounts).sum();
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread uses it.
    boolean toggle(boolean really, char mark) {
      owner += mark;
      open = really && !open;
      return open;
    }

    long fail(int amount) {
      balance -= amount;
      throw new IllegalStateException();
    }

    static long charge(IllegalStateException failure, Account account) {
      return account.balance -= 100;
    }

    @Override
    public String toString() {
      return balance + " " + open + " " + owner;
    }
  }

  private static MethodHandle method(String name, Class<?> result, Class<?>... parameters)
      throws ReflectiveOperationException {
    return LOOKUP.findVirtual(Account.class, name, methodType(result, parameters));
  }

  private static Object outcome(MethodHandle handle, Account account) throws Throwable {
    try {
      return (int) handle.invokeExact(account);
    } catch (WrongMethodTypeException refusal) {
      return "wrong type";
    }
  }

  @TestFactory
  Stream<DynamicTest> methodHandles() throws ReflectiveOperationException {
    MethodHandle deposit = method("deposit", long.class, int.class);
    MethodHandle depositAll = method("depositAll", long.class, int[].class);
    MethodHandle toggle = method("toggle", boolean.class, boolean.class, char.class);
    MethodHandle depositFive = MethodHandles.insertArguments(deposit, 1, 5);
    MethodHandle isOpen = LOOKUP.findGetter(Account.class, "open", boolean.class);
    MethodHandle charge =
        LOOKUP.findStatic(
            Account.class,
            "charge",
            methodType(long.class, IllegalStateException.class, Account.class));
    MethodHandle guarded =
        MethodHandles.guardWithTest(isOpen, MethodHandles.empty(depositFive.type()), depositFive);
    MethodHandle catching =
        MethodHandles.catchException(
            method("fail", long.class, int.class), IllegalStateException.class, charge);
    MethodHandle looping =
        MethodHandles.countedLoop(
            MethodHandles.dropArguments(MethodHandles.constant(int.class, 3), 0, Account.class),
            null,
            MethodHandles.dropArguments(depositFive, 0, long.class, int.class));
    MethodHandle invoker = MethodHandles.invoker(deposit.type());
    MethodHandle site = new MutableCallSite(deposit).dynamicInvoker();
    MethodHandle setOwner = LOOKUP.findSetter(Account.class, "owner", String.class);
    MethodHandle setElement = MethodHandles.arrayElementSetter(int[].class);
    MethodHandle create = LOOKUP.findConstructor(Account.class, methodType(void.class));
    MethodHandle add =
        LOOKUP.findVirtual(List.class, "add", methodType(boolean.class, Object.class));
    return tests(
        on("an exact call", Account::new, account -> (long) deposit.invokeExact(account, 1)),
        on(
            "a converting call",
            Account::new,
            account -> deposit.invoke((Object) account, (Object) (short) 1)),
        on("a call of the wrong type", Account::new, account -> outcome(deposit, account)),
        on("small primitives", Account::new, account -> toggle.bindTo(account).invoke(true, 'x')),
        on(
            "invokeWithArguments",
            Account::new,
            account -> deposit.invokeWithArguments(List.of(account, 2))),
        on("variable arity", Account::new, account -> depositAll.invoke(account, 1, 2, 3)),
        on(
            "spreading",
            Account::new,
            account -> deposit.asSpreader(Object[].class, 2).invoke(new Object[] {account, 4})),
        on("a guard", Account::new, account -> (long) guarded.invokeExact(account)),
        on("a handler", Account::new, account -> (long) catching.invokeExact(account, 1)),
        on("a loop", Account::new, account -> (long) looping.invokeExact(account)),
        on("an invoker", Account::new, account -> invoker.invoke(deposit, account, 1)),
        on("a call site", Account::new, account -> site.invoke(account, 1)),
        on(
            "combining inside",
            Account::new,
            account -> MethodHandles.insertArguments(deposit, 0, account, 3).invoke()),
        on("a setter", Account::new, account -> setOwner.invoke(account, "Ann")),
        on("an element setter", () -> new int[2], array -> setElement.invoke(array, 1, 7)),
        on("a constructor", () -> new Account[1], slot -> slot[0] = (Account) create.invokeExact()),
        on("an interface of the JDK", ArrayList<String>::new, list -> add.invoke(list, "a")),
        on(
            "a look-up inside",
            Account::new,
            account -> method("deposit", long.class, int.class).invoke(account, 1)));
  }

  @TestFactory
  Stream<DynamicTest> variableHandles() throws ReflectiveOperationException {
    VarHandle balance = LOOKUP.findVarHandle(Account.class, "balance", long.class);
    VarHandle open = LOOKUP.findVarHandle(Account.class, "open", boolean.class);
    VarHandle element = MethodHandles.arrayElementVarHandle(String[].class);
    VarHandle word = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    VarHandle inBuffer =
        MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    MethodHandle setBalance = balance.toMethodHandle(VarHandle.AccessMode.SET);
    return tests(
        doing(
            "a plain field",
            Account::new,
            account -> balance.set(account, (long) balance.get(account) + 1)),
        on(
            "a read after a plain write",
            Account::new,
            account -> ++account.balance + (long) balance.getAcquire(account)),
        on("a volatile read", Account::new, account -> (boolean) open.getVolatile(account)),
        doing("an element", () -> new String[1], array -> element.set(array, 0, "a")),
        doing("a view of bytes", () -> new byte[6], bytes -> word.set(bytes, 1, 0x01020304)),
        doing(
                "a view of a buffer",
                () -> ByteBuffer.allocate(8),
                buffer -> inBuffer.set(buffer, 0, 9L))
            .seenAs(ByteBuffer::array),
        on("as a method handle", Account::new, account -> setBalance.invoke(account, 3)),
        local("an update of a new object", () -> balance.compareAndSet(new Account(), 0L, 1L)),
        on(
                "an update of a shared object",
                Account::new,
                account -> (long) balance.getAndAdd(account, 1L))
            .kept("getAndAdd"));
  }

  @TestFactory
  Stream<DynamicTest> reflection() {
    return tests(
        on(
            "a method",
            Account::new,
            account -> Account.class.getDeclaredMethod("deposit", int.class).invoke(account, 1)),
        doing(
            "a field",
            Account::new,
            account -> Account.class.getDeclaredField("owner").set(account, "Bo")),
        doing("an array", () -> new double[1], array -> Array.setInt(array, 0, 2)),
        on(
            "a proxy",
            ArrayList<String>::new,
            calls ->
                ((Supplier<?>)
                        Proxy.newProxyInstance(
                            Account.class.getClassLoader(),
                            new Class<?>[] {Supplier.class},
                            (proxy, method, arguments) -> calls.add(method.getName())))
                    .get()),
        local(
            "sorted members",
            () -> {
              Field[] fields = Account.class.getDeclaredFields();
              Arrays.sort(fields, Comparator.comparing(Field::getName));
              return fields;
            }),
        local(
            "an annotation",
            () -> Runnable.class.getAnnotation(FunctionalInterface.class).toString()),
        local("a generic type", () -> ArrayList.class.getGenericSuperclass().getTypeName()));
  }
}
