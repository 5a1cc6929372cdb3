package org.tacitstm.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.transaction.Attempt;

/** The agent's code generation, as the runtime sees it. All handles have erased types. */
public interface Linker {
  /** Links a site of a generated class. */
  CallSite link(Class<?> generated, int site, MethodType type) throws Throwable;

  /** Returns the handle that runs an {@code @Atomic} method as a transaction. */
  MethodHandle entry(Class<?> owner, String name, String descriptor);

  /**
   * Returns the handle that runs a block as a transaction: {@code (Object)void} for a {@code
   * Runnable} and {@code (Object)Object} for a {@code Supplier}.
   */
  MethodHandle block(Class<?> blockClass, Class<?> blockInterface);

  /**
   * Like {@link #block}, for a {@code Supplier} by which a framework runs a user's method.
   *
   * @param usersClass the name of a class of the application, if one is known
   */
  MethodHandle namedBlock(Class<?> blockClass, String name, @Nullable String usersClass);

  /** Has a rollback warn that it keeps writes, since a call changed the same data untracked. */
  void noteKeptWrites(String call, Attempt attempt);
}
