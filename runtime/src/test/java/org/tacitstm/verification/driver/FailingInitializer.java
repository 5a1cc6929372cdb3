package org.tacitstm.verification.driver;

import org.tacitstm.verification.explorer.Driver;

/** Tests that the explorer recovers from a class initializer that throws in the sandbox. */
public final class FailingInitializer {
  private FailingInitializer() {}

  public static Driver.Factory factory() {
    return (variables, attempts) -> Broken.DRIVER;
  }

  private static final class Broken {
    static final Driver DRIVER = fail();

    private static Driver fail() {
      throw new IllegalStateException("this class cannot be initialized");
    }
  }
}
