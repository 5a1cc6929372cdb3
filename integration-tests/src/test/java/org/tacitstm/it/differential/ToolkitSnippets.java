package org.tacitstm.it.differential;

import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.on;

import com.carrotsearch.hppc.IntIntHashMap;
import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import com.lmax.disruptor.RingBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.stream.Stream;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.concurrent.UnsafeBuffer;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.eclipse.collections.impl.bag.mutable.HashBag;
import org.eclipse.collections.impl.list.mutable.FastList;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.objenesis.ObjenesisStd;

/** Libraries that use {@code Unsafe}, the JDK's compressors or its serialization's constructors. */
class ToolkitSnippets {
  private record Zipped(ByteArrayOutputStream bytes, GzipCompressorOutputStream stream) {}

  private static final class Bean {
    int field = 1;
  }

  @TestFactory
  Stream<DynamicTest> undone() {
    return tests(
        on("Eclipse's list", () -> FastList.newListWith(3, 1), list -> list.with(2).sortThis()),
        on("Eclipse's bag", HashBag<String>::new, bag -> bag.addOccurrences("a", 2)),
        on("Agrona's map", () -> new Int2IntHashMap(-1), map -> map.put(map.size(), 1)),
        on(
                "a read of Agrona's buffer",
                () -> new UnsafeBuffer(new byte[] {1, 2, 3, 4}),
                buffer -> buffer.getInt(0))
            .seenAs(buffer -> buffer.getInt(0)),
        on("HPPC's map", IntIntHashMap::new, map -> map.addTo(1, 1) + new IntIntHashMap().size()),
        on(
                "a message's builder",
                ListValue::newBuilder,
                list ->
                    ListValue.parseFrom(
                            list.addValues(Value.newBuilder().setStringValue("a"))
                                .build()
                                .toByteArray())
                        .getValuesCount())
            .seenAs(ListValue.Builder::getValuesCount),
        on(
                "an object made with no constructor",
                () -> new ObjenesisStd().getInstantiatorOf(Bean.class),
                maker -> maker.newInstance().field)
            .seenAs(maker -> ""));
  }

  @TestFactory
  Stream<DynamicTest> kept() {
    return tests(
        doing(
                "a write to Agrona's buffer",
                () -> new UnsafeBuffer(new byte[4]),
                buffer -> buffer.putInt(0, buffer.getInt(0) + 1))
            .seenAs(buffer -> buffer.getInt(0))
            .kept("putInt"),
        doing(
                "a compressor",
                ToolkitSnippets::zipped,
                zipped -> {
                  byte[] noise = new byte[40_000];
                  new Random(1).nextBytes(noise);
                  zipped.stream().write(noise);
                })
            .seenAs(zipped -> zipped.bytes().size())
            .kept("GzipCompressorOutputStream.write"),
        doing(
                "Disruptor's ring",
                () -> RingBuffer.createSingleProducer(Bean::new, 8),
                ring -> ring.publish(ring.next()))
            .seenAs(RingBuffer::getCursor)
            .kept("RingBuffer.publish"));
  }

  private static Zipped zipped() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    return new Zipped(bytes, new GzipCompressorOutputStream(bytes));
  }
}
