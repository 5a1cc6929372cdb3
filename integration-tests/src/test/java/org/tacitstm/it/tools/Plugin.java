package org.tacitstm.it.tools;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.tacitstm.Stm;
import org.tacitstm.annotation.Atomic;

/** Code for loaders of its own. It is plain enough to pass for Java 5, and needs only the API. */
public class Plugin implements Callable<String> {
  static class Shape {
    int uses;
  }

  static class Circle extends Shape {}

  static class Square extends Shape {}

  /** A loader may hide this one, as if its library were not installed. */
  static class Optional extends Shape {}

  private static int total;

  final Shape circle = new Circle();
  final Shape square = new Square();
  final Map<Object, Object> index = new HashMap<>();

  @Atomic
  void use(int kind, boolean fail) {
    Shape shape = kind == 0 ? (Circle) circle : (Square) square;
    if (kind == 2) {
      index.put(new Optional(), this);
    }
    shape.uses++;
    total++;
    index.put(shape, this);
    if (fail) {
      throw new IllegalArgumentException();
    }
  }

  @Override
  public String call() {
    Stm.requireAgent();
    use(0, false);
    try {
      use(1, true);
      return "did not throw";
    } catch (IllegalArgumentException expected) {
      return String.format("%d %d %d", circle.uses, square.uses, index.size());
    }
  }

  public static int total() {
    return total;
  }
}
