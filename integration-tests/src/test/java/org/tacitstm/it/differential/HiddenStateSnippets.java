package org.tacitstm.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.on;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.support.Transactions.Action;
import org.tacitstm.it.vendor.Hidden;

/** Library code that is taken for plain until an effect turns up beneath it. */
public class HiddenStateSnippets {
  private static final Collection<String> SINK = new ConcurrentLinkedQueue<>();
  private static final AtomicInteger COUNT = new AtomicInteger();

  @TempDir static Path folder;

  private static final class CountingStore extends Hidden.Store<String> {
    int puts;
  }

  public static final class Form {
    public final List<String> names = new ArrayList<>();
    public int count;
  }

  @TestFactory
  Stream<DynamicTest> keptWithTheirEffects() {
    return tests(
        doing(
                "a file behind a function",
                HiddenStateSnippets::journal,
                journal -> List.of("a", "b", "c").forEach(journal::append))
            .kept("Journal.append"),
        doing(
                "a function that the library made",
                HiddenStateSnippets::journal,
                journal -> List.of("a", "b", "c").forEach(journal.asFunction()))
            .kept("accept"),
        doing(
                "a map in a field of any type",
                Hidden.Store<String>::new,
                store -> store.put("k" + store.last(), "v"))
            .kept("Store.put"),
        doing(
                "a call that throws",
                Hidden.Store<String>::new,
                store -> assertThrows(IllegalStateException.class, () -> store.putAndThrow("k")))
            .kept("Store.putAndThrow"),
        on("five helpers", Hidden.Tickets::new, Hidden.Tickets::issue).kept("Tickets.issue"),
        doing("a decorator", Hidden.Counting::new, Hidden.Counting::take).kept("Counting.take"),
        doing("a static method", Hidden.Page::new, Hidden.Page::discard).kept("Page.discard"),
        doing("a thread's variable", Hidden.Session::new, Hidden.Session::open)
            .kept("Session.open"),
        doing(
                "a map that both sides change",
                Hidden.Registry::new,
                registry -> {
                  registry.entries.put("own" + registry.entries.size(), 0);
                  registry.register("theirs" + registry.entries.size());
                })
            .seenAs(registry -> registry.entries.size() + " " + new TreeMap<>(registry.entries))
            .kept("Registry.register"),
        doing(
                "a map that its caller changes afterwards",
                Hidden.Registry::new,
                registry -> {
                  registry.register("theirs" + registry.entries.size());
                  registry.entries.put("own" + registry.entries.size(), 0);
                })
            .seenAs(registry -> registry.entries.size() + " " + new TreeMap<>(registry.entries))
            .kept("Registry.register"),
        doing(
                "a node that has left its tree",
                Hidden.Node::parentAndChild,
                nodes -> {
                  nodes.get(1).detach();
                  nodes.get(0).count();
                })
            .kept("Node.count"),
        doing("a static table", Hidden.Names::new, names -> names.intern("a")).kept("Names.intern"),
        doing("a list that locks itself", Hidden.Spares::new, spares -> spares.offer("a"))
            .kept("Spares.offer"),
        doing(
                "a store on a file",
                () -> new Hidden.Engine(Files.createTempFile(folder, "store", "")),
                engine -> engine.put("a"))
            .kept("Engine.put"),
        on(
                "Guava's iterator over a file",
                () -> Iterators.peekingIterator(lines().lines().iterator()),
                lines -> lines.next() + lines.peek())
            .seenAs(lines -> "")
            .kept("peek"),
        on(
                "a library's iterator as an argument",
                () -> peeked(lines().lines().iterator()),
                lines -> Iterators.get(lines, 1))
            .seenAs(lines -> "")
            .kept("Iterators.get"),
        on(
                "the JDK's iterator as an argument",
                () -> fetched(lines().lines().iterator()),
                lines -> Iterators.get(lines, 1))
            .seenAs(lines -> "")
            .output());
  }

  @TestFactory
  Stream<DynamicTest> stillUndone() {
    return tests(
        doing("a structure filled from a reader", Hidden.Bag::new, bag -> bag.readFrom(lines()))
            .irrevocable(),
        doing(
                "a structure filled from an iterator",
                Hidden.Bag::new,
                bag -> bag.takeFrom(lines().lines().iterator()))
            .irrevocable(),
        doing(
            "a call with no effect", HiddenStateSnippets::journal, journal -> journal.append("a")),
        doing(
                "an effect of a listener",
                Hidden.Bag::new,
                bag -> bag.add(() -> Collections.addAll(SINK, "a")))
            .irrevocable()
            .warns("Collections.addAll"),
        doing(
                "an effect of a method reference",
                Hidden.Bag::new,
                bag -> bag.add(COUNT::incrementAndGet))
            .irrevocable()
            .warns("incrementAndGet"),
        doing(
                "a call that only caches a view",
                Hidden.Document::new,
                document -> {
                  document.put("k" + document.size(), "v");
                  document.copyTo(SINK);
                })
            .irrevocable()
            .warns("Document.copyTo"),
        doing("the fields that a kept library fills", Form::new, new Hidden.Binder()::bind)
            .seenAs(form -> form.count + " " + form.names)
            .irrevocable(),
        doing("a static cache", Hidden.Bag::new, Hidden.Bag::addName)
            .irrevocable()
            .warns("Bag.addName"),
        doing(
                "a call that only reads it",
                Hidden.Bag::new,
                bag -> {
                  bag.add(() -> {});
                  bag.copyTo(SINK);
                })
            .irrevocable()
            .warns("Bag.copyTo"));
  }

  @Test
  void theApplicationsElementsAndFieldsAreUndone() throws Throwable {
    Hidden.Store<List<String>> lists = new Hidden.Store<>();
    List<String> element = new ArrayList<>();
    CountingStore counting = new CountingStore();
    Action change =
        () -> {
          element.add("undone");
          lists.put("a", element);
          counting.puts++;
          counting.put("b", "kept");
        };
    assertEquals(1, Differential.warningsOf(() -> rolledBack(change)).size());
    assertEquals("{a=stored} by {1=[a]} with []", lists + " with " + lists.last());
    assertEquals("kept after 0", counting.last() + " after " + counting.puts);
  }

  @Test
  void onlyTheScopesThatHadTheEffectKeepTheObject() throws Throwable {
    Hidden.Journal journal = journal();
    Action nested =
        () -> {
          rolledBack(() -> List.of("a", "b").forEach(journal::append));
          rolledBack(() -> journal.append("undone"));
          journal.append("c");
        };
    assertEquals(1, Differential.warningsOf(() -> committed(nested)).size());
    assertEquals("[a, b] and then [c]", journal.toString());

    Action merged = () -> committed(() -> journal.append("d"));
    assertEquals(1, Differential.warningsOf(() -> rolledBack(merged)).size());
    rolledBack(() -> journal.append("undone"));
    assertEquals("[a, b, c, d] and then []", journal.toString());
  }

  @Test
  void aLaterScopesEffectKeepsOnlyItsOwnObject() throws Throwable {
    Hidden.Journal journal = journal();
    Hidden.Tickets tickets = new Hidden.Tickets();
    Action later =
        () -> {
          journal.append("undone");
          tickets.issue();
        };
    Action both =
        () -> {
          List.of("a", "b").forEach(journal::append);
          rolledBack(later);
        };
    assertEquals(1, Differential.warningsOf(() -> committed(both)).size());
    assertEquals("[a, b] and then []", journal.toString());
    assertEquals("1 of 1 1 1 1 1 1", tickets.toString());
  }

  @Test
  void aScopeAfterAKeptChangeIsStillUndone() throws Throwable {
    Hidden.Registry registry = new Hidden.Registry();
    Hidden.Registry other = new Hidden.Registry();
    Action later =
        () -> {
          registry.entries.put("undone", 0);
          other.register("kept");
        };
    Action both =
        () -> {
          registry.register("first");
          rolledBack(later);
        };
    assertEquals(1, Differential.warningsOf(() -> committed(both)).size());
    assertEquals("{first=0} {kept=0}", registry.entries + " " + other.entries);
  }

  @Test
  void veryManyScopesWithEffectsAreStillUndone() throws Throwable {
    Hidden.Tickets tickets = new Hidden.Tickets();
    int[] own = new int[1];
    Action many =
        () -> {
          for (; own[0] < 30_000; own[0]++) {
            committed(() -> assertEquals(own[0] + 1, tickets.issue()));
          }
        };
    assertEquals(1, Differential.warningsOf(() -> rolledBack(many)).size());
    assertEquals(0, own[0]);
    assertEquals(30_001, tickets.issue());
  }

  @Test
  void nativeCodeWarnsIfItMayHaveChangedMemory() throws Throwable {
    byte[] shared = new byte[1];
    assertEquals(1, warningsOfNative(() -> Hidden.Foreign.put(1)));
    assertEquals(1, warningsOfNative(() -> Hidden.Foreign.compress(shared)));
    assertEquals(0, warningsOfNative(() -> Hidden.Foreign.compress(new byte[1])));
    assertEquals(0, warningsOfNative(() -> Hidden.Foreign.getSize(1)));
  }

  private static int warningsOfNative(Action call) throws Throwable {
    return Differential.warningsOf(
            () -> assertThrows(UnsatisfiedLinkError.class, () -> committed(call)))
        .size();
  }

  private static Iterator<String> fetched(Iterator<String> lines) {
    assertTrue(lines.hasNext());
    return lines;
  }

  private static Iterator<String> peeked(Iterator<String> lines) {
    PeekingIterator<String> peeking = Iterators.peekingIterator(lines);
    assertEquals("a", peeking.peek());
    return peeking;
  }

  private static Hidden.Journal journal() throws IOException {
    return new Hidden.Journal(Files.createTempFile(folder, "journal", ".txt"));
  }

  private static BufferedReader lines() throws IOException {
    return Files.newBufferedReader(
        Files.writeString(Files.createTempFile(folder, "lines", ".txt"), "a\nb\nc\nd\n"));
  }
}
