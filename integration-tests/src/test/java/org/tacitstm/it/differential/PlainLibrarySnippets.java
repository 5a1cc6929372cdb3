package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.MinMaxPriorityQueue;
import com.google.common.collect.Range;
import com.google.common.collect.TreeMultiset;
import com.google.common.collect.TreeRangeSet;
import com.google.common.graph.GraphBuilder;
import com.google.gson.JsonObject;
import com.google.gson.stream.JsonWriter;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;
import kotlin.collections.CollectionsKt;
import org.apache.commons.collections4.bidimap.TreeBidiMap;
import org.apache.commons.collections4.list.TreeList;
import org.apache.commons.collections4.map.LRUMap;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.apache.commons.collections4.trie.PatriciaTrie;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.mutable.MutableInt;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.roaringbitmap.RoaringBitmap;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.LinkedMultiValueMap;
import scala.collection.mutable.ArrayBuffer;
import scala.collection.mutable.ListBuffer;

/** Libraries' plain data structures, which are tracked, stay revocable and are undone. */
class PlainLibrarySnippets {
  @TestFactory
  Stream<DynamicTest> guava() {
    return tests(
        on("a multimap", ArrayListMultimap::create, map -> map.put("a", 1)),
        on("a multimap's view", ArrayListMultimap::create, map -> map.get("a").add(1)),
        on("a bimap", HashBiMap::create, map -> map.forcePut("a", map.size())),
        on("a table", HashBasedTable::create, table -> table.put(1, 2, "x")),
        on("a sorted multiset", TreeMultiset::<String>create, set -> set.add("a", 2)),
        on("an evicting queue", () -> EvictingQueue.create(1), queue -> queue.add(queue.size())),
        on("a double-ended heap", MinMaxPriorityQueue::<Integer>create, heap -> heap.add(3)),
        doing("a range set", TreeRangeSet::<Integer>create, set -> set.add(Range.closed(1, 2))),
        on("a graph", () -> GraphBuilder.directed().build(), graph -> graph.putEdge(1, 2)),
        on("a builder", ImmutableList::builder, builder -> builder.add(1).build())
            .seenAs(ImmutableList.Builder::build),
        on("a memoized value", PlainLibrarySnippets::memoized, Supplier::get)
            .seenAs(supplier -> supplier.toString().contains("returned"))
            .irrevocable(),
        local("an immutable map", () -> ImmutableMap.of(1, 2, 3, 4).keySet().asList()));
  }

  @TestFactory
  Stream<DynamicTest> apacheCommons() {
    return tests(
        on("an LRU map", () -> new LRUMap<>(1), map -> map.put(map.size(), "a")),
        on("a bidirectional map", TreeBidiMap<String, Integer>::new, map -> map.put("a", 1)),
        on("a tree list", TreeList::new, list -> list.add("a")),
        on("a ring", () -> new CircularFifoQueue<>(1), ring -> ring.add(ring.size())),
        on("a trie", PatriciaTrie::new, trie -> trie.put("ab", 1)),
        on("a mutable number", MutableInt::new, MutableInt::incrementAndGet),
        doing("a reversed array", () -> new int[] {1, 2, 3}, ArrayUtils::reverse),
        local("string utilities", () -> StringUtils.leftPad(StringUtils.capitalize("a"), 3)));
  }

  @TestFactory
  Stream<DynamicTest> primitivesAndGraphs() {
    return tests(
        on("fastutil's map", Int2IntOpenHashMap::new, map -> map.addTo(1, 2)),
        on("fastutil's list", IntArrayList::new, list -> list.add(4)),
        on("fastutil's tree", IntRBTreeSet::new, set -> set.add(set.size())),
        on("a roaring bitmap", RoaringBitmap::new, bits -> bits.checkedAdd(70_000)),
        doing("a bitmap's range", () -> RoaringBitmap.bitmapOf(1), bits -> bits.flip(0L, 9L)),
        on(
            "JGraphT's graph",
            () -> new SimpleGraph<Integer, DefaultEdge>(DefaultEdge.class),
            graph -> {
              int next = graph.vertexSet().size() + 1;
              graph.addVertex(0);
              graph.addVertex(next);
              return graph.addEdge(0, next);
            }));
  }

  @TestFactory
  Stream<DynamicTest> otherLanguages() {
    return tests(
        on("Kotlin's deque", kotlin.collections.ArrayDeque<String>::new, deque -> deque.add("a")),
        doing("Kotlin's reverse", () -> Arrays.asList(1, 2), CollectionsKt::reverse),
        on("Scala's array buffer", ArrayBuffer<String>::new, buffer -> buffer.addOne("a")),
        on("Scala's list buffer", ListBuffer<String>::new, buffer -> buffer.addOne("a").toList()),
        on(
            "Scala's map",
            scala.collection.mutable.HashMap<String, Integer>::new,
            map -> map.put("a", 1)));
  }

  @TestFactory
  Stream<DynamicTest> partsOfFrameworks() {
    return tests(
        on(
            "Jackson's tree",
            JsonNodeFactory.instance::objectNode,
            node -> node.put("a", node.size())),
        doing("Gson's tree", JsonObject::new, object -> object.addProperty("a", object.size())),
        on("Gson's writer on a string", Document::new, document -> document.writer.value(1) != null)
            .seenAs(document -> document.text)
            .irrevocable(),
        doing("Spring's multimap", LinkedMultiValueMap::new, map -> map.add("a", 1)),
        on("Spring's caseless map", LinkedCaseInsensitiveMap::new, map -> map.put("A", 1)));
  }

  private static Supplier<String> memoized() {
    return Suppliers.memoize(() -> "computed");
  }

  private static final class Document {
    final StringWriter text = new StringWriter();
    final JsonWriter writer = new JsonWriter(text);

    Document() throws IOException {
      writer.beginArray();
    }
  }
}
