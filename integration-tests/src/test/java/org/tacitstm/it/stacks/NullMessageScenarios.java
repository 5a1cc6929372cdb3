package org.tacitstm.it.stacks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tacitstm.it.support.Transactions.committed;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Transactions.Action;

/** A {@code NullPointerException} has the message and the top frame that it has in plain code. */
@SuppressWarnings({
  "unused",
  "ReturnValueIgnored",
  "ThrowNull",
  "SynchronizeOnNonFinalField",
  "StaticGuardedByInstance"
})
class NullMessageScenarios {
  private static Node noNode;
  private static long sink;

  private final Node node = new Node();

  static class Node {
    private long hidden;
    final int fixed = hashCode();
    volatile int flag;
    int value;
    Node next;
    String text;
    Runnable task;
    Field field;
    RuntimeException failure;
    int[] ints;
    long[] longs;
    byte[] bytes;
    double[] doubles;
    Node[] nodes;

    Node next() {
      return next;
    }

    int length() {
      return 1 + next.length();
    }

    final void take(Object any, String[] texts, StringBuilder builder, long number, List<?> list) {}

    @Atomic
    final void atomically() {}

    @Atomic
    @SuppressWarnings("InfiniteRecursion") // It ends by throwing.
    final void recursively() {
      next.recursively();
    }
  }

  @TestFactory
  Stream<DynamicTest> forEveryKindOfInstruction() {
    Node[][] grid = new Node[2][2];
    int[] indexes = {1};
    Node loop = new Node();
    loop.next = loop;
    Function<Node, Node> unbound = Node::next;
    return Stream.of(
        same("reading a field", () -> sink = node.next.value),
        same("reading a private field", () -> sink = node.next.hidden),
        same("reading a final field", () -> sink = node.next.fixed),
        same("reading a volatile field", () -> sink = node.next.flag),
        same("writing a field", () -> node.next.hidden = 1),
        same("writing a reference", () -> noNode.next = node),
        same("updating a field", () -> node.next.value++),
        same("loading an int", () -> sink = node.ints[0]),
        same("loading a byte", () -> sink = node.bytes[0]),
        same("loading an object", () -> noNode = node.nodes[0]),
        same("storing a long", () -> node.longs[0] = 1),
        same("updating a double", () -> node.doubles[0] += 1),
        same("storing an object", () -> node.nodes[0] = node),
        same("an array's length", () -> sink = node.longs.length),
        same("cloning an array", () -> node.ints.clone()),
        same("a virtual call", () -> node.next().next()),
        same("a recursive call", () -> node.length()),
        same("an interface call", () -> node.task.run()),
        same("a final method", () -> noNode.take(null, null, null, 1, null)),
        same("an atomic method", () -> node.next.atomically()),
        same("a harmless method", () -> node.text.length()),
        same("a method of a value", () -> node.text.concat("")),
        same("a modelled method", () -> node.field.get(node)),
        same("unboxing", () -> sink = new TreeMap<String, Long>().get("")),
        same("an element of an element", () -> sink = grid[indexes[0]][1].value),
        same("a computed index", () -> sink = grid[0][indexes[0] - 1].value),
        same("a long path", () -> loop.next.next.next.next.next.next.text.length()),
        same("a cast", () -> sink = ((Node) (Object) node.text).value),
        same("either of two", () -> sink = (node.value == 0 ? noNode : node.next).value),
        same("inside the JDK", () -> new ArrayList<>().addAll(null)),
        same("inside a harmless call", () -> "".contains(null)),
        same("a native method's argument", () -> System.arraycopy(node.ints, 0, indexes, 0, 0)),
        same("a method reference", () -> unbound.apply(null)),
        same(
            "throwing null",
            () -> {
              throw node.failure;
            }),
        same(
            "an explicit throw",
            () -> {
              throw new NullPointerException();
            }),
        same(
            "locking null",
            () -> {
              synchronized (node.next) {
                sink++;
              }
            }));
  }

  @Test
  void inAnAtomicMethodThatRecurses() {
    assertEquals(
        "Cannot invoke \""
            + Node.class.getName()
            + ".recursively()\" because \"this.next\" is null",
        assertThrows(NullPointerException.class, node::recursively).getMessage());
  }

  @TestFactory
  Stream<DynamicTest> withoutNamesOfVariables(@TempDir Path folder) throws Exception {
    Class<?> bare =
        compile(
            folder,
            """
            public class Bare {
              String text;
              public void self(long n, String s) { text.length(); }
              public void parameter(long n, String s) { s.length(); }
              public void local(long n, String s) { String t = s; t.length(); }
              public void assigned(long n, String s) { s = text; s.length(); }
              public void perhapsAssigned(long n, String s) { if (n > 0) s = text; s.length(); }
              public void assignedLater(long n, String s) { while (n < 1) s = s.trim(); }
              public void inHandler(long n, String s) {
                try { s = text; n /= n; } catch (ArithmeticException e) { s.length(); }
              }
            }
            """);
    Object instance = bare.getConstructor().newInstance();
    return Stream.of(bare.getDeclaredMethods())
        .map(method -> same(method.getName(), () -> invoke(method, instance)));
  }

  private static void invoke(Method method, Object instance) throws Throwable {
    try {
      method.invoke(instance, 0L, null);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getCause();
    }
  }

  private static Class<?> compile(Path folder, String source)
      throws IOException, ClassNotFoundException {
    String file = Files.writeString(folder.resolve("Bare.java"), source).toString();
    assertEquals(0, ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      return loader.loadClass("Bare");
    }
  }

  private static DynamicTest same(String name, Action action) {
    return dynamicTest(
        name,
        () -> {
          NullPointerException plain = assertThrows(NullPointerException.class, action::run);
          NullPointerException thrown =
              assertThrows(NullPointerException.class, () -> committed(action));
          assertEquals(plain.getMessage(), thrown.getMessage());
          assertEquals(plain.getMessage(), Stm.atomic(() -> messageInHandler(action)));
          if (!plain.getStackTrace()[0].isNativeMethod()) {
            assertEquals(place(plain), place(thrown));
          }
        });
  }

  private static String messageInHandler(Action action) {
    try {
      action.run();
      return "nothing was thrown";
    } catch (Throwable thrown) {
      return thrown.getMessage();
    }
  }

  private static String place(Throwable thrown) {
    StackTraceElement top = thrown.getStackTrace()[0];
    return top.getClassName() + "." + top.getMethodName() + ":" + top.getLineNumber();
  }
}
