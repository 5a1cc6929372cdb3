package org.tacitstm.it.differential;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.io.Reader;
import java.lang.foreign.Arena;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemoryLayout.PathElement;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.text.ListFormat;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** What the JDK has gained since version 17. */
class ModernSnippets {
  private static final VarHandle Y =
      MemoryLayout.sequenceLayout(4, MemoryLayout.structLayout(JAVA_INT, JAVA_INT.withName("y")))
          .varHandle(PathElement.sequenceElement(), PathElement.groupElement("y"));

  @TestFactory
  Stream<DynamicTest> caches() {
    return tests(local("all currencies", () -> Currency.availableCurrencies().count()));
  }

  @TestFactory
  Stream<DynamicTest> segments() {
    return tests(
        doing(
            "a new segment of a shared array",
            () -> new int[2],
            array -> MemorySegment.ofArray(array).setAtIndex(JAVA_INT, 1, ++array[0] + 1)),
        doing(
                "a shared heap segment",
                () -> MemorySegment.ofArray(new byte[12]),
                bytes -> bytes.set(JAVA_LONG_UNALIGNED, 1, bytes.get(JAVA_BYTE, 1) + 300L))
            .seenAs(bytes -> bytes.toArray(JAVA_BYTE)),
        doing(
            "a field of an array of structs",
            () -> new int[8],
            array -> Y.set(MemorySegment.ofArray(array), 0L, 2L, array[5] + 1)),
        on(
            "filling, copying and comparing",
            () -> new byte[200],
            array -> {
              MemorySegment all = MemorySegment.ofArray(array);
              all.asSlice(0, 90).fill((byte) 7);
              MemorySegment.copy(all, 0, all, 100, 80);
              return all.asSlice(0, 100).mismatch(all.asSlice(100));
            }),
        on(
            "a string in a segment",
            () -> new byte[8],
            array -> {
              MemorySegment.ofArray(array).setString(0, "text");
              return MemorySegment.ofArray(array).getString(1);
            }),
        doing(
                "a native segment",
                () -> Arena.ofAuto().allocate(4),
                bytes -> bytes.set(JAVA_BYTE, 0, (byte) (bytes.get(JAVA_BYTE, 0) + 1)))
            .seenAs(bytes -> bytes.toArray(JAVA_BYTE))
            .kept("set"),
        doing(
                "copying into a native segment",
                () -> Arena.ofAuto().allocate(4),
                bytes -> MemorySegment.copy(new byte[] {1, 2}, 0, bytes, JAVA_BYTE, 0, 2))
            .seenAs(bytes -> bytes.toArray(JAVA_BYTE))
            .kept("copy"));
  }

  @TestFactory
  Stream<DynamicTest> others() {
    return tests(
        on(
            "a reversed view",
            () -> new LinkedHashSet<>(List.of(1, 2, 3)),
            set -> set.reversed().removeFirst()),
        on(
            "a reversed copy-on-write list",
            () -> new CopyOnWriteArrayList<>(List.of(1, 2)),
            List::getLast),
        on(
            "gatherers",
            () -> new ArrayList<>(List.of(1, 2)),
            list -> list.add(3) + " " + list.stream().gather(Gatherers.windowSliding(2)).toList()),
        on(
                "a future's state",
                () -> CompletableFuture.completedFuture(1),
                done -> done.state() + " " + done.resultNow())
            .seenAs(CompletableFuture::isDone),
        on(
            "a reader of a builder",
            StringBuilder::new,
            text -> Reader.of(text.append("a\nb")).readAllLines()),
        local(
            "a list format",
            () ->
                ListFormat.getInstance(Locale.of("tr"), ListFormat.Type.OR, ListFormat.Style.FULL)
                    .format(List.of("a", "b", "c"))));
  }
}
