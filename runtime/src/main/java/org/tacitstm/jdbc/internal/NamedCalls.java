package org.tacitstm.jdbc.internal;

import java.lang.invoke.MethodHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.link.Blocks;
import org.tacitstm.internal.link.Installation;

/**
 * Begins transactions under the names of the user's methods that they run. Each name then has its
 * own row in a report, and the algorithm learns about each on its own.
 */
public final class NamedCalls {
  /** Each name takes a generated class, and a program may make names up as it goes. */
  private static final int MOST_NAMES = 4096;

  private final Map<String, MethodHandle> drivers = new ConcurrentHashMap<>();

  /**
   * Runs a block as {@code Stm.atomic} does. All the blocks must be of one class.
   *
   * @param usersClass the name of a class of the application, if one is known
   */
  @SuppressWarnings("unchecked") // The handle returns what the block does.
  public <T extends @Nullable Object> T run(
      String name, @Nullable String usersClass, Supplier<T> block) {
    MethodHandle driver = drivers.get(name);
    if (driver == null) {
      if (drivers.size() >= MOST_NAMES) {
        return Blocks.get(block);
      }
      driver = Installation.linker().namedBlock(block.getClass(), name, usersClass);
      drivers.put(name, driver);
    }
    try {
      return (T) (Object) driver.invokeExact((Object) block);
    } catch (Throwable thrown) {
      throw Blocks.<RuntimeException>undeclared(thrown);
    }
  }
}
