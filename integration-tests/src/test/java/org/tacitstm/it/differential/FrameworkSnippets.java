package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import com.google.gson.Gson;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.jctools.queues.MpscArrayQueue;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.tacitstm.it.support.Transactions.Action;

/** Mappers, writers and stores, and the application's objects that libraries call back into. */
class FrameworkSnippets {
  private static final ObjectMapper JACKSON = new ObjectMapper();
  private static final Gson GSON = new Gson();

  public static class Order {
    public int count;
    private final List<String> notes = new ArrayList<>();

    public List<String> getNotes() {
      return notes;
    }

    public void setCount(int count) {
      this.count = count;
    }

    @Subscribe
    public int note(String note) {
      notes.add(note);
      return ++count;
    }

    @Override
    public String toString() {
      return count + " " + notes;
    }
  }

  /** A library's object, and an object of the application that it uses. */
  private record Pair<L, A>(L library, A own) {}

  @TestFactory
  Stream<DynamicTest> mappers() {
    return tests(
        on(
            "Jackson writes a string",
            () -> knownToJackson(new Order()),
            JACKSON::writeValueAsString),
        on(
            "Jackson writes a shared map",
            () -> new HashMap<>(knownToJackson(new HashMap<>(Map.of("a", 1)))),
            map -> map.put("b", 2) + JACKSON.writeValueAsString(map)),
        on(
            "Jackson reads a string",
            () -> knownToJackson(new Order()),
            unused -> JACKSON.readValue("{\"count\":2}", Order.class)),
        local("a new mapper", () -> new ObjectMapper().readTree("[1,{\"name\":2}]")),
        on(
                "a generator that is flushed",
                FrameworkSnippets::generator,
                pair -> {
                  pair.library.writeString("a");
                  pair.library.flush();
                  return pair.own;
                })
            .seenAs(Pair::own)
            .kept("JsonGenerator.writeString"),
        doing(
                "a generator that is closed",
                FrameworkSnippets::generator,
                pair -> pair.library.close())
            .seenAs(
                pair -> JACKSON.writeValueAsString("other") + pair.own + pair.library.isClosed())
            .kept("JsonGenerator.close"),
        on("Gson writes a string", () -> warm(new Order()), GSON::toJson),
        on(
            "Gson reads a string",
            () -> warm(new Order()),
            order -> GSON.fromJson("{count:2}", Order.class)),
        doing(
            "Gson appends to a builder",
            () -> warm(new StringBuilder()),
            text -> GSON.toJson(new Order(), text)));
  }

  @TestFactory
  Stream<DynamicTest> writersAndStores(@TempDir Path folder) {
    return tests(
        doing(
                "Gson writes to a file",
                () -> jsonFile(folder),
                pair -> pair.library.value(1).flush())
            .seenAs(pair -> Files.readString(pair.own))
            .output(),
        doing(
                "CSV goes to a file",
                () -> csvFile(folder),
                pair -> pair.library.printRecord(1, "a,b"))
            .seenAs(pair -> Files.readString(pair.own))
            .output(),
        on("MVStore's map", FrameworkSnippets::storedMap, map -> map.put(map.size(), "a"))
            .seenAs(TreeMap::new)
            .kept("MVMap.put"),
        on(
                "MVStore's commit",
                FrameworkSnippets::storedMap,
                map -> {
                  map.put(map.size(), "a");
                  return map.getStore().commit();
                })
            .seenAs(map -> map.getStore().getCurrentVersion() + " " + new TreeMap<>(map))
            .kept("MVStore.commit"),
        doing(
                "Spring's rollback mark",
                () -> new ConnectionHolder(() -> null),
                ConnectionHolder::setRollbackOnly)
            .seenAs(ConnectionHolder::isRollbackOnly)
            .output());
  }

  @TestFactory
  Stream<DynamicTest> theApplicationsObjectsAreUndone() {
    return tests(
        beneath(
            "a cache's loader",
            "LocalLoadingCache.get",
            order -> {
              LoadingCache<String, Integer> cache =
                  CacheBuilder.newBuilder().build(CacheLoader.from(order::note));
              return () -> {
                cache.invalidateAll();
                cache.get("a");
              };
            }),
        beneath(
            "Caffeine's function",
            "LocalManualCache.get",
            order -> {
              var cache = Caffeine.newBuilder().<Object, Boolean>build();
              return () -> assertTrue(cache.get(new Object(), key -> order.getNotes().add("a")));
            }),
        beneath(
            "a removal listener",
            "LocalManualCache.put",
            order -> {
              var cache =
                  CacheBuilder.newBuilder()
                      .maximumSize(0)
                      .removalListener(gone -> order.note("gone"))
                      .build();
              return () -> cache.put("a", 1);
            }),
        beneath(
            "a subscriber",
            "EventBus.post",
            order -> {
              EventBus bus = new EventBus();
              bus.register(order);
              return () -> bus.post("a");
            }),
        doing(
                "Spring's listener",
                FrameworkSnippets::listened,
                pair -> pair.library.multicastEvent(new PayloadApplicationEvent<>(pair, "a")))
            .seenAs(Pair::own),
        beneath(
            "a method reference to the JDK",
            "MpscArrayQueue.drain",
            order -> {
              MpscArrayQueue<String> queue = new MpscArrayQueue<>(4);
              return () -> {
                queue.offer("a");
                queue.drain(order.getNotes()::add);
              };
            }),
        on(
            "a setter",
            () -> knownToJackson(new Order()),
            order -> JACKSON.readerForUpdating(order).readValue("{\"count\":2}")),
        doing(
                "a writer that is lent",
                () -> {
                  knownToJackson(12);
                  return new StringWriter();
                },
                text -> JACKSON.writeValue(text, 12))
            .irrevocable(),
        on("a proxy's target", FrameworkSnippets::proxied, order -> order.note("a")),
        doing(
                "a bean's property",
                () -> new BeanWrapperImpl(new Order()),
                bean -> bean.setPropertyValue("count", 2))
            .seenAs(BeanWrapperImpl::getWrappedInstance));
  }

  private interface SetUp {
    Action around(Order order);
  }

  /** The library's change stays, with a warning, while its calls of the order are undone. */
  private static Snippet<?> beneath(String name, String call, SetUp setUp) {
    return doing(
            name,
            () -> {
              Order order = new Order();
              return new Pair<>(setUp.around(order), order);
            },
            pair -> pair.library.run())
        .seenAs(Pair::own)
        .irrevocable()
        .warns(call);
  }

  private static <T> T warm(T state) {
    assertEquals(0, GSON.fromJson(GSON.toJson(new Order()), Order.class).count);
    return state;
  }

  private static Pair<SimpleApplicationEventMulticaster, Order> listened() {
    Order order = new Order();
    var events = new SimpleApplicationEventMulticaster();
    events.addApplicationListener(event -> order.note("heard"));
    return new Pair<>(events, order);
  }

  private static Order proxied() {
    return (Order) new ProxyFactory(new Order()).getProxy();
  }

  private static Pair<JsonGenerator, StringWriter> generator() throws IOException {
    StringWriter text = new StringWriter();
    JsonGenerator generator = JACKSON.createGenerator(text);
    generator.writeString("first");
    return new Pair<>(generator, text);
  }

  /** A shared mapper's first use for a class fills its caches, and so is irrevocable. */
  private static <T> T knownToJackson(T value) throws IOException {
    JACKSON.writeValueAsString(value);
    JACKSON.readValue(JACKSON.writeValueAsString(value), value.getClass());
    return value;
  }

  private static Pair<JsonWriter, Path> jsonFile(Path folder) throws IOException {
    Path file = Files.createTempFile(folder, "out", ".json");
    return new Pair<>(new JsonWriter(Files.newBufferedWriter(file)).beginArray(), file);
  }

  private static Pair<CSVPrinter, Path> csvFile(Path folder) throws IOException {
    Path file = Files.createTempFile(folder, "out", ".csv");
    CSVFormat format = CSVFormat.DEFAULT.builder().setAutoFlush(true).get();
    return new Pair<>(
        new CSVPrinter(new PrintStream(file.toFile(), StandardCharsets.UTF_8), format), file);
  }

  private static MVMap<Integer, String> storedMap() {
    return MVStore.open(null).openMap("m");
  }
}
