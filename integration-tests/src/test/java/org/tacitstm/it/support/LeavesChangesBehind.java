package org.tacitstm.it.support;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * For scenarios that roll back what cannot be undone on purpose. It drops the warnings about that,
 * and passes on anything else that is printed to standard error.
 */
public final class LeavesChangesBehind implements BeforeEachCallback, AfterEachCallback {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private PrintStream standardError;

  @Override
  public void beforeEach(ExtensionContext context) {
    standardError = System.err;
    printed.reset();
    System.setErr(new PrintStream(printed, true, StandardCharsets.UTF_8));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    System.setErr(standardError);
    printed
        .toString(StandardCharsets.UTF_8)
        .lines()
        .filter(line -> !line.contains("made a change that a rollback has left behind"))
        .forEach(standardError::println);
  }
}
