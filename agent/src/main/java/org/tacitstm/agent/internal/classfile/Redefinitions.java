package org.tacitstm.agent.internal.classfile;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * What other agents and debuggers have done to one class. The JVM announces a redefinition before
 * it is made, and says nothing if it then fails, so one counts only once the class's own counter
 * has moved.
 */
public final class Redefinitions {
  private static final ClassValue<Redefinitions> ALL =
      new ClassValue<>() {
        @Override
        protected Redefinitions computeValue(Class<?> type) {
          return new Redefinitions(type);
        }
      };

  private static volatile @Nullable Consumer<Class<?>> listener;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  private record Announcement(int countBefore, byte[] bytes) {}

  private final Class<?> type;

  // All guarded by this.
  private @Nullable Announcement pending;
  private byte @Nullable [] bytes;
  private int version;

  private Redefinitions(Class<?> type) {
    this.type = type;
  }

  public static Redefinitions of(Class<?> type) {
    return ALL.get(type);
  }

  /** Sets who is told of a class that is about to be redefined. The redefinition waits for it. */
  public static void tell(Consumer<Class<?>> beforeRedefinition) {
    listener = beforeRedefinition;
  }

  /** Tells whether a redefinition has ever been announced, whatever came of it. */
  public synchronized boolean haveBegun() {
    return pending != null || version > 0;
  }

  /** Returns how many have been made. */
  public synchronized int version() {
    settle();
    return version;
  }

  /**
   * Returns the bytes of the latest, as they reached Tacit. The JVM cannot be asked for them: once
   * an agent has changed a class, JDK 17 goes on giving out the bytes from before that.
   */
  synchronized byte @Nullable [] latestBytes() {
    settle();
    return bytes;
  }

  void announce(byte[] newBytes) {
    synchronized (this) {
      settle();
      pending = new Announcement(JdkInternals.redefinitionCount(type), newBytes.clone());
    }
    Consumer<Class<?>> told = listener;
    if (told != null) {
      told.accept(type);
    }
  }

  private void settle() {
    if (pending != null && pending.countBefore() != JdkInternals.redefinitionCount(type)) {
      bytes = pending.bytes();
      version++;
      pending = null;
    }
  }
}
