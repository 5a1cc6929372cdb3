package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.awt.image.BufferedImage;
import java.beans.Introspector;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Security;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Scanner;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;
import java.util.stream.Stream;
import javax.management.ObjectName;
import javax.naming.ldap.LdapName;
import javax.security.auth.x500.X500Principal;
import javax.swing.DefaultListModel;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.annotation.Untracked;

/** State that the JDK's objects do not show, and its classes that the policy does not name. */
@SuppressWarnings("deprecation") // Libraries still make such calls.
class UnseenStateSnippets {
  @TempDir static Path folder;

  private static final BlockingQueue<Integer> QUEUE = new LinkedBlockingQueue<>();

  private static int callbacks;

  @TestFactory
  Stream<DynamicTest> locks() {
    return tests(
        doing("a lock that is left held", ReentrantLock::new, Lock::lock)
            .seenAs(ReentrantLock::getHoldCount)
            .kept("ReentrantLock.lock"),
        on("a stamp that is left held", StampedLock::new, lock -> lock.readLock() != 0)
            .seenAs(StampedLock::getReadLockCount)
            .kept("StampedLock.readLock"),
        doing("a stamp that is given back", StampedLock::new, lock -> lock.unlock(lock.writeLock()))
            .seenAs(StampedLock::isWriteLocked)
            .irrevocable());
  }

  @TestFactory
  Stream<DynamicTest> hiddenState() {
    return tests(
        doing(
                "access to a shared field",
                UnseenStateSnippets::field,
                field -> field.setAccessible(true))
            .seenAs(Field::isAccessible)
            .kept("setAccessible"),
        local(
            "access to new members",
            () -> {
              AccessibleObject.setAccessible(UnseenStateSnippets.class.getDeclaredMethods(), true);
              return field().trySetAccessible();
            }),
        doing(
                "a shared exception's trace",
                () -> {
                  Exception shared = new IOException();
                  shared.setStackTrace(new StackTraceElement[0]);
                  return shared;
                },
                Throwable::fillInStackTrace)
            .seenAs(shared -> shared.getStackTrace().length > 0)
            .kept("fillInStackTrace"),
        local("a new exception's trace", () -> new NullPointerException("a").fillInStackTrace()),
        on(
                "a seeded secure generator",
                () -> {
                  SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
                  random.setSeed(1);
                  return random;
                },
                SecureRandom::nextInt)
            .seenAs(random -> "")
            .kept("SecureRandom.next"),
        on("an unpredictable generator", SecureRandom::new, random -> random.nextInt(1))
            .seenAs(random -> ""),
        on(
                "a shared class value of the application's",
                UnseenStateSnippets::countingValue,
                value -> value.get(String.class))
            .seenAs(value -> "")
            .irrevocable()
            .warns("ClassValue.get"),
        on(
                "what a new class value computes",
                () -> callbacks = 0,
                unused -> countingValue().get(String.class))
            .seenAs(unused -> callbacks)
            .irrevocable()
            .warns("ClassValue.get"));
  }

  @TestFactory
  Stream<DynamicTest> settings() {
    return tests(
        doing(
                "a process that is not started",
                () -> new ProcessBuilder("a"),
                builder ->
                    builder
                        .command("b")
                        .inheritIO()
                        .redirectErrorStream(true)
                        .environment()
                        .put("A_SNIPPET", "1"))
            .seenAs(
                builder ->
                    builder.command()
                        + " "
                        + builder.redirectInput()
                        + builder.redirectErrorStream()
                        + builder.environment().get("A_SNIPPET")),
        doing("a packet", () -> new DatagramPacket(new byte[9], 9), packet -> packet.setLength(1))
            .seenAs(DatagramPacket::getLength)
            .kept("DatagramPacket.setLength"),
        doing("a group of threads", () -> new ThreadGroup("a"), group -> group.setMaxPriority(1))
            .seenAs(ThreadGroup::getMaxPriority)
            .kept("ThreadGroup.setMaxPriority"),
        doing(
                "a static setter after another effect",
                () -> "snippet" + callbacks++,
                key -> Security.setProperty(key, Files.readString(words())))
            .seenAs(Security::getProperty)
            .kept("Security.setProperty"),
        local("an enum of a package for I/O", () -> StandardOpenOption.values().length));
  }

  @TestFactory
  Stream<DynamicTest> changedBothByTrackedCodeAndByAnEffect() {
    return tests(
        doing(
                "a set that a queue is drained into",
                () -> new HashSet<>(List.of(0)),
                set -> {
                  set.add(set.size());
                  QUEUE.add(set.size());
                  QUEUE.drainTo(set);
                })
            .seenAs(set -> set.size() + " " + new TreeSet<>(set))
            .irrevocable()
            .warns("drainTo"),
        doing(
                "a set that a task fills",
                () -> new HashSet<>(List.of(0)),
                set -> {
                  set.add(set.size());
                  taskThatFills(set).run();
                })
            .seenAs(set -> set.size() + " " + new TreeSet<>(set))
            .kept("FutureTask.run"),
        doing(
                "a set that a stage fills",
                () -> new HashSet<>(List.of(0)),
                set -> {
                  set.add(set.size());
                  futureThatFills(set).complete(set.size());
                })
            .seenAs(set -> set.size() + " " + new TreeSet<>(set))
            .kept("CompletableFuture.complete"),
        doing(
                "bytes that a file is copied to",
                ByteArrayOutputStream::new,
                bytes -> {
                  Files.copy(words(), bytes);
                  bytes.write('z');
                })
            .kept("Files.copy"));
  }

  @TestFactory
  Stream<DynamicTest> readsThatTheJdkLocksOrSplits() {
    return tests(
        on(
            "a map's bulk operations",
            () -> new ConcurrentHashMap<>(Map.of("a", 1, "b", 2, "c", 3)),
            map ->
                map.reduceValuesToInt(1, n -> n, 0, Integer::sum)
                    + map.searchKeys(1, key -> key.equals("b") ? key : null)),
        doing(
            "a bulk operation's action",
            () -> new int[1],
            sum ->
                new ConcurrentHashMap<>(Map.of("a", 1, "b", 2)).forEachValue(1, n -> sum[0] += n)),
        on(
            "a part of a copy-on-write list",
            () -> new CopyOnWriteArrayList<>(List.of(1, 2, 3)),
            list -> {
              List<Integer> part = list.subList(1, 3);
              return part
                  + " "
                  + part.get(0)
                  + part.contains(3)
                  + part.iterator().next()
                  + part.stream().count();
            }),
        on(
            "an element of a direct buffer",
            () -> ByteBuffer.allocateDirect(8).putInt(4, 7),
            buffer -> buffer.getInt(4) + buffer.get(7)));
  }

  @TestFactory
  @SuppressWarnings("StreamResourceLeak") // The snippet is about an iterator that stays open.
  Stream<DynamicTest> iteratorsThatFetchAhead() {
    return tests(
        fetching("a file's lines", () -> Files.lines(words()).iterator()),
        fetching(
            "a reader's lines",
            () -> Files.newBufferedReader(words()).lines().map(String::strip).iterator()),
        fetching("a scanner's tokens", () -> new Scanner(words(), "UTF-8").tokens().iterator()),
        on("a stream in memory", () -> Stream.of(1, 2).map(n -> n + 1).iterator(), Iterator::next)
            .seenAs(numbers -> ""));
  }

  @TestFactory
  Stream<DynamicTest> localUseOfOtherClasses() {
    return tests(
        local("a directory name", () -> new LdapName("cn=a,o=b").add("ou=c")),
        local("a bean's name", () -> new ObjectName("a:type=b").getKeyProperty("type")),
        local("a principal", () -> new X500Principal("CN=a, O=b").getName()),
        local(
            "an image",
            () -> {
              BufferedImage image = new BufferedImage(2, 2, BufferedImage.TYPE_INT_RGB);
              image.setRGB(0, 0, 7);
              return image.getRGB(0, 0);
            }),
        local(
            "a request that is not sent",
            () ->
                HttpRequest.newBuilder(URI.create("http://example.invalid/"))
                    .header("a", "b")
                    .build()
                    .headers()
                    .map()),
        local(
            "an address",
            () -> new InetSocketAddress(InetAddress.getByAddress(new byte[4]), 80).toString()),
        local(
            "a channel on memory",
            () ->
                Channels.newChannel(new ByteArrayInputStream(new byte[3]))
                    .read(ByteBuffer.allocate(4))),
        local(
            "a pattern of files",
            () -> FileSystems.getDefault().getPathMatcher("glob:*.txt").matches(Path.of("a.txt"))),
        local(
            "a pair of keys",
            () -> KeyPairGenerator.getInstance("EC").generateKeyPair().getPublic().getAlgorithm()),
        local(
            "a bean's properties",
            () -> Introspector.getBeanInfo(Thread.State.class).getPropertyDescriptors().length),
        local("an object by its class", ArrayList.class::newInstance),
        local(
            "a new list model",
            () -> {
              DefaultListModel<String> model = new DefaultListModel<>();
              model.addElement("a");
              return model;
            }),
        doing("a shared list model", DefaultListModel<String>::new, model -> model.addElement("a"))
            .kept("DefaultListModel.addElement"));
  }

  private static Snippet<Iterator<String>> fetching(String name, Callable<Iterator<String>> words) {
    Callable<Iterator<String>> begun =
        () -> {
          Iterator<String> iterator = words.call();
          assertTrue(iterator.hasNext());
          return iterator;
        };
    return on(name, begun, each -> each.next() + each.next()).seenAs(each -> "").output();
  }

  @Untracked // Its result counts as shared.
  private static Runnable taskThatFills(Set<Integer> set) {
    return new FutureTask<>(() -> set.add(set.size()));
  }

  @Untracked
  private static CompletableFuture<Integer> futureThatFills(Set<Integer> set) {
    CompletableFuture<Integer> future = new CompletableFuture<>();
    var unused = future.thenAccept(set::add);
    return future;
  }

  private static ClassValue<String> countingValue() {
    return new ClassValue<>() {
      @Override
      protected String computeValue(Class<?> type) {
        callbacks++;
        return type.getName();
      }
    };
  }

  private static Field field() throws NoSuchFieldException {
    return UnseenStateSnippets.class.getDeclaredField("callbacks");
  }

  private static Path words() throws IOException {
    return Files.writeString(Files.createTempFile(folder, "words", ".txt"), "a\nb\nc\nd\ne\n");
  }
}
