package org.tacitstm.verification.driver;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.tacitstm.verification.explorer.Driver;
import org.tacitstm.verification.explorer.Variables;
import org.tacitstm.verification.explorer.Violation;

/**
 * Runs an ordinary test of one thread on the sandbox's classes, as the set-up of an execution.
 *
 * @param type the name of the test's class, below {@code org.tacitstm.internal}
 */
public record UnitTest(String type, String method) implements Driver.Factory {
  @Override
  public Driver create(Variables variables, int attempts) {
    try {
      Class<?> tests = Class.forName("org.tacitstm.internal." + type);
      Constructor<?> constructor = tests.getDeclaredConstructor();
      Method test = tests.getDeclaredMethod(method);
      constructor.setAccessible(true);
      test.setAccessible(true);
      test.invoke(constructor.newInstance());
    } catch (InvocationTargetException e) {
      throw new Violation(this + " fails", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot run " + this, e);
    }
    return Unsynchronized.factory().create(variables, attempts);
  }
}
