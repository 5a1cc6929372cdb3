package org.tacitstm.agent.internal.diagnostics.jfr;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.Log;

/**
 * Waits for the first flight recording without touching JFR, which is slow to load and may be
 * absent. It transforms nothing: it only sees classes being loaded.
 */
public final class RecorderWatch implements ClassFileTransformer {
  /** Creating a recording loads this class, when the recorder is ready and before it records. */
  private static final String SIGN = "jdk/jfr/RecordingState";

  private final Instrumentation instrumentation;

  private RecorderWatch(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  public static void install(Instrumentation instrumentation) {
    Module jfr = ModuleLayer.boot().findModule("jdk.jfr").orElse(null);
    if (jfr == null) {
      return;
    }
    RecorderWatch watch = new RecorderWatch(instrumentation);
    instrumentation.addTransformer(watch, true);
    for (Class<?> loaded : instrumentation.getInitiatedClasses(null)) {
      if (loaded.getModule() == jfr && loaded.getName().replace('.', '/').equals(SIGN)) {
        watch.listen(true);
      }
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    if (loader == null && SIGN.equals(name)) {
      listen(false);
    }
    return null;
  }

  private void listen(boolean mayBeRecording) {
    try {
      if (instrumentation.removeTransformer(this)) {
        RecordingListener.install(mayBeRecording);
      }
    } catch (RuntimeException | LinkageError failure) {
      Log.warn("flight recordings will have no events of Tacit: " + failure);
    }
  }
}
