package org.tacitstm.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * A call site that could not be linked, and tries again at each call. The JVM would remember a
 * bootstrap's exception for good, though its cause, such as a class loader's, may pass.
 */
final class Relinking {
  /** Makes the site's target. */
  interface Step {
    MethodHandle link() throws Throwable;
  }

  private final MutableCallSite site;
  private final Step linker;

  /** The first call is this thread's, and must not repeat what has just failed. */
  private final WeakReference<Thread> failedThread = new WeakReference<>(Thread.currentThread());

  private volatile @Nullable Throwable unreported;

  private Relinking(MethodType type, Throwable failure, Step linker) {
    this.site = new MutableCallSite(type);
    this.linker = linker;
    this.unreported = failure;
  }

  static CallSite after(Throwable failure, MethodType type, Step linker)
      throws ReflectiveOperationException {
    Relinking relinking = new Relinking(type, failure, linker);
    MethodHandle relink =
        MethodHandles.lookup().bind(relinking, "relink", MethodType.methodType(MethodHandle.class));
    relinking.site.setTarget(MethodHandles.foldArguments(MethodHandles.exactInvoker(type), relink));
    return relinking.site;
  }

  @SuppressWarnings("unused") // Called through a handle.
  private MethodHandle relink() throws Throwable {
    Throwable failure = unreported;
    if (failure != null && failedThread.refersTo(Thread.currentThread())) {
      unreported = null;
      throw failure;
    }
    MethodHandle target = linker.link();
    site.setTarget(target);
    return target;
  }
}
