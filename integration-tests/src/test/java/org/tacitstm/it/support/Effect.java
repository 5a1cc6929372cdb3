package org.tacitstm.it.support;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.tacitstm.it.support.Transactions.Action;

/** Something that cannot be undone, a word of the call to blame, and how often it has happened. */
public record Effect(String name, String call, Action action, LongSupplier occurrences) {
  public static List<Effect> all(Path folder) throws IOException {
    File written = folder.resolve("written").toFile();
    Path made = Files.createDirectory(folder.resolve("made"));
    File printed = folder.resolve("printed").toFile();
    PrintStream printer =
        new PrintStream(new FileOutputStream(printed), true, StandardCharsets.UTF_8);
    AtomicInteger counter = new AtomicInteger();
    AtomicLongArray counters = new AtomicLongArray(1);
    AtomicReference<String> text = new AtomicReference<>("");
    LongAdder adder = new LongAdder();
    Map<String, Integer> map = new ConcurrentHashMap<>(Map.of("key", 0));
    Map<String, Integer> viewed = new ConcurrentHashMap<>(Map.of("key", 0));
    Queue<Integer> queue = new LinkedBlockingQueue<>();
    List<Integer> list = new CopyOnWriteArrayList<>();
    Semaphore permits = new Semaphore(0);
    CompletableFuture<String> future = new CompletableFuture<>();
    ByteBuffer direct = ByteBuffer.allocateDirect(1);
    String property = folder.toString();
    Trace monitor = new Trace();
    return List.of(
        new Effect(
            "appending to a file",
            "File",
            () -> {
              try (OutputStream out = new FileOutputStream(written, true)) {
                out.write(1);
              }
            },
            written::length),
        new Effect(
            "creating a file",
            "createTempFile",
            () -> Files.createTempFile(made, "", ""),
            () -> made.toFile().list().length),
        new Effect("printing", "print", () -> printer.print('x'), printed::length),
        new Effect("an atomic", "incrementAndGet", counter::incrementAndGet, counter::get),
        new Effect(
            "an atomic array", "addAndGet", () -> counters.addAndGet(0, 1), () -> counters.get(0)),
        new Effect(
            "setting an atomic",
            "set",
            () -> text.set(text.get() + "x"),
            () -> text.get().length()),
        new Effect("an adder", "increment", adder::increment, adder::sum),
        new Effect(
            "a concurrent map",
            "merge",
            () -> map.merge("key", 1, Integer::sum),
            () -> map.get("key")),
        new Effect(
            "a concurrent map's entry",
            "ConcurrentHashMap",
            () -> viewed.entrySet().forEach(entry -> entry.setValue(entry.getValue() + 1)),
            () -> viewed.get("key")),
        new Effect("a blocking queue", "offer", () -> queue.offer(1), queue::size),
        new Effect("a copy-on-write list", "add", () -> list.add(1), list::size),
        new Effect("a semaphore", "release", permits::release, permits::availablePermits),
        new Effect(
            "a future", "complete", () -> future.complete(""), () -> future.isDone() ? 1 : 0),
        new Effect(
            "native memory",
            "",
            () -> direct.put(0, (byte) (direct.get(0) + 1)),
            () -> direct.get(0)),
        new Effect(
            "a system property",
            "Property",
            () -> System.setProperty(property, System.getProperty(property, "") + "x"),
            () -> System.getProperty(property, "").length()),
        new Effect(
            "a shared monitor",
            "synchronized",
            () -> {
              synchronized (monitor) {
                monitor.add("entered");
              }
            },
            () -> monitor.count("entered")));
  }
}
