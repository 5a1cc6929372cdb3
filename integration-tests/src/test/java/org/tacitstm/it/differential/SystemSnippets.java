package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Exceptions, threads' variables, references and settings of the JVM. */
@SuppressWarnings({"deprecation", "removal"}) // Libraries still make such calls.
class SystemSnippets {
  /** An exception that counts itself where others would record a stack trace. */
  private static final class Counted extends RuntimeException {
    private static final long serialVersionUID = 1L;

    static int made;

    Counted() {
      super("counted");
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized")
    public Throwable fillInStackTrace() {
      made++;
      return this;
    }
  }

  /** Returns a map in which one key has been collected, and is still to be removed. */
  private static Map<Object, String> withAStaleKey() {
    Map<Object, String> map = new WeakHashMap<>(Map.of("kept", "value", "stale", "value"));
    Object stale = null;
    for (Map.Entry<Object, String> entry : map.entrySet()) {
      stale = entry.getKey().equals("stale") ? entry : stale;
    }
    ((Reference<?>) stale).enqueue();
    return map;
  }

  @TestFactory
  Stream<DynamicTest> system() {
    return tests(
        on(
            "a privileged action",
            () -> new int[1],
            count -> AccessController.doPrivileged((PrivilegedAction<Integer>) () -> ++count[0])),
        on(
            "a privileged action that fails",
            () -> new int[1],
            count -> {
              PrivilegedExceptionAction<Integer> failing =
                  () -> {
                    throw new IOException("after " + ++count[0]);
                  };
              return assertThrows(
                      PrivilegedActionException.class, () -> AccessController.doPrivileged(failing))
                  .getCause();
            }),
        on(
                "polling a reference queue",
                () -> {
                  ReferenceQueue<String> queue = new ReferenceQueue<>();
                  Reference<String> reference = new WeakReference<>("value", queue);
                  reference.enqueue();
                  return Map.entry(queue, reference);
                },
                pair -> pair.getKey().poll() != null)
            .seenAs(pair -> pair.getValue().isEnqueued()),
        doing(
                "an exception's own fillInStackTrace",
                () -> Counted.made = 0,
                unused -> new Counted().initCause(null))
            .seenAs(unused -> Counted.made),
        doing(
                "a shared exception",
                IOException::new,
                failure -> failure.addSuppressed(new IOException("also")))
            .seenAs(Throwable::getSuppressed)
            .irrevocable(),
        local(
            "a chain of causes",
            () -> new UncheckedIOException(new IOException("cause")).getCause().getMessage()),
        doing(
                "a thread's variable",
                () -> ThreadLocal.withInitial(() -> 0),
                count -> count.set(count.get() + 1))
            .seenAs(ThreadLocal::get),
        on(
                "a thread's builder",
                () -> ThreadLocal.withInitial(StringBuilder::new),
                text -> text.get().append('x'))
            .seenAs(ThreadLocal::get),
        on(
            "a weak map",
            WeakHashMap<String, Integer>::new,
            map -> map.merge("key", 1, Integer::sum)),
        on(
                "a weak map with a stale key",
                SystemSnippets::withAStaleKey,
                map -> map.put("new", "value") + map.size())
            .seenAs(map -> map.size() + " " + new TreeMap<>(map)),
        on("a soft reference", () -> new SoftReference<>("value"), SoftReference::get)
            .seenAs(Reference::get),
        doing("clearing a reference", () -> new WeakReference<>("value"), Reference::clear)
            .seenAs(Reference::get)
            .kept("Reference.clear"),
        on(
                "a system property",
                () -> System.clearProperty("snippet"),
                unused -> System.setProperty("snippet", System.getProperty("snippet") + "x"))
            .seenAs(unused -> System.getProperty("snippet"))
            .kept("System.setProperty"),
        doing(
                "a thread's name",
                () -> new Thread("worker"),
                thread -> thread.setName(thread.getName() + "x"))
            .seenAs(Thread::getName)
            .kept("setName"),
        doing(
            "listeners",
            () -> new int[1],
            count -> {
              java.beans.PropertyChangeSupport support =
                  new java.beans.PropertyChangeSupport(count);
              support.addPropertyChangeListener(event -> count[0]++);
              support.firePropertyChange("name", 1, 2);
            }),
        doing("a rectangle", java.awt.Rectangle::new, rectangle -> rectangle.grow(1, 2)),
        local(
            "a disabled log statement",
            () -> {
              java.util.logging.Logger.getLogger("snippets").fine(() -> "unseen");
              return Runtime.version().feature();
            }));
  }
}
