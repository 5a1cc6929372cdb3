package org.tacitstm.it.support;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.tacitstm.Stm;

/** Fails a scenario during which any transaction became irrevocable. */
public final class StaysRevocable implements BeforeEachCallback, AfterEachCallback {
  private long before;

  @Override
  public void beforeEach(ExtensionContext context) {
    before = Stm.statistics().irrevocable();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    assertEquals(0, Stm.statistics().irrevocable() - before, "irrevocable transactions");
  }
}
