package org.tacitstm.internal.transaction;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tacitstm.internal.memory.Backtrace;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;
import org.tacitstm.internal.memory.Memory;

/**
 * Gives a {@code NullPointerException} from a twin the message that the original instruction would
 * have had. The JVM would describe the twin's own code, or say nothing if a barrier threw.
 */
public final class NullPointers {
  /** What a twin's code stands for, by bytecode index. */
  public interface Source {
    /** Tells whether this is the check of the receiver, which is the caller's to fail. */
    boolean isPrologue(int bytecodeIndex);

    @Nullable String describeNullAt(int bytecodeIndex, int line);
  }

  private static final String MODELS = StackTraces.OWN_PACKAGES + "model.";
  private static final long MESSAGE =
      Layout.fieldOffset(NullPointerException.class, "extendedMessage");
  private static final long STATE =
      Layout.fieldOffset(NullPointerException.class, "extendedMessageState");
  private static final int STATE_FINAL = 2;

  private static final ClassValue<AtomicReference<@Nullable Source>> SOURCES =
      new ClassValue<>() {
        @Override
        protected AtomicReference<@Nullable Source> computeValue(Class<?> type) {
          return new AtomicReference<>();
        }
      };

  private NullPointers() {}

  public static void register(Class<?> twin, Source source) {
    SOURCES.get(twin).set(source);
  }

  /** Fixes the message for good. Returns how many top frames plain code would not have had. */
  static int explain(NullPointerException thrown, StackTraceElement[] frames) {
    if (thrown.getClass() != NullPointerException.class) {
      setMessage(thrown, null); // Only an explicit throw makes a subclass.
      return 0;
    }
    Backtrace record = new Backtrace(thrown);
    // Agent code that throws stands for a native method or a lambda's class, which say nothing.
    boolean isInstructions = record.size() > 0 && !isAgents(record.classAt(0));
    for (int i = 0; i < record.size() && record.size() == frames.length; i++) {
      if (StackTraces.isAdded(frames[i])) {
        isInstructions &= !frames[i].getClassName().startsWith(MODELS);
        continue;
      }
      Source source = SOURCES.get(record.classAt(i)).get();
      if (source == null) {
        break;
      }
      int position = record.bytecodeIndexAt(i);
      if (!source.isPrologue(position)) {
        StackRoom.require();
        boolean described = isInstructions && jvmDescribes(null);
        setMessage(
            thrown, described ? source.describeNullAt(position, frames[i].getLineNumber()) : null);
        return i;
      }
    }
    String unused = thrown.getMessage(); // The JVM's own, while it still has its record.
    return 0;
  }

  private static boolean isAgents(Class<?> type) {
    return type.getClassLoader() != null && type.getName().startsWith(StackTraces.OWN_PACKAGES);
  }

  /** Tells whether the JVM's messages are switched on. */
  @SuppressWarnings("NullAway") // It is meant to throw.
  private static boolean jvmDescribes(int @Nullable [] absent) {
    try {
      return absent.length < 0;
    } catch (NullPointerException sample) {
      // Without a record it is compiled code's constant, by when the answer no longer shows.
      return !Backtrace.isKeptBy(sample) || sample.getMessage() != null;
    }
  }

  private static void setMessage(NullPointerException thrown, @Nullable String message) {
    synchronized (thrown) {
      Memory.storeReference(thrown, MESSAGE, message);
      Memory.store(thrown, STATE, Kind.INT, STATE_FINAL);
    }
  }
}
