package org.tacitstm.it.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.text.NumberFormat;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Background;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Trace;
import org.tacitstm.it.support.Transactions;
import org.tacitstm.it.support.Transactions.Action;

/** What a snippet on one thread cannot show: the JDK's objects between threads and scopes. */
class SharingScenarios {
  @Test
  void aRetryOnAQueueIsWokenByAnOrdinaryThread() {
    for (Queue<Integer> queue :
        List.<Queue<Integer>>of(
            new ArrayBlockingQueue<>(1),
            new LinkedBlockingQueue<>(),
            new ConcurrentLinkedQueue<>())) {
      Background<Integer> consumer =
          Background.call(
              () ->
                  Stm.atomic(
                      () -> {
                        Integer head = queue.poll();
                        return head == null ? Transactions.retry() : head;
                      }));
      consumer.awaitParked();
      queue.add(7);
      assertEquals(7, consumer.result());
      assertEquals(0, queue.size());
    }
  }

  @Test
  void aReaderSeesAQueueAndAFieldChangeTogether() {
    Queue<Integer> queue = new LinkedBlockingDeque<>();
    Box size = new Box();
    Trace torn = new Trace();
    Background.inParallel(
        2,
        thread -> {
          for (int i = 0; i < 3000; i++) {
            if (thread == 0) {
              committed(() -> queue.add(size.value++));
            } else {
              committed(
                  () -> {
                    if (size.value != queue.size()) {
                      torn.add("torn");
                    }
                  });
            }
          }
        });
    assertEquals(0, torn.count("torn"));
  }

  @Test
  void undoneReadsLeaveLockFreeCollectionsWholeUnderOrdinaryUpdates() {
    ConcurrentSkipListMap<Integer, Integer> map = new ConcurrentSkipListMap<>();
    Queue<Integer> queue = new ConcurrentLinkedQueue<>();
    CountDownLatch updated = new CountDownLatch(1);
    Action reading =
        () -> {
          var unused =
              Arrays.asList(map.firstEntry(), map.ceilingKey(5), queue.peek(), queue.size());
        };
    rolledBack(reading);
    Background<Void> reader =
        Background.run(
            () -> {
              while (updated.getCount() > 0) {
                rolledBack(reading);
              }
            });
    try {
      for (int i = 0; i < 100_000; i++) {
        map.put(i, i);
        queue.add(i);
        if (i >= 3) {
          assertEquals(i - 3, map.pollFirstEntry().getKey());
          assertEquals(i - 3, queue.poll());
        }
      }
    } finally {
      updated.countDown();
    }
    reader.result();
    assertEquals(List.copyOf(queue), List.copyOf(map.keySet()));
  }

  @Test
  void whatAFactoryMadeKeepsItsContentsWhenAnExceptionCarriesIt() {
    class Carrier extends RuntimeException {
      private static final long serialVersionUID = 1L;

      final Calendar calendar = Calendar.getInstance();
      final NumberFormat format = NumberFormat.getInstance(Locale.US);
    }
    Carrier carrier =
        assertThrows(
            Carrier.class,
            () ->
                committed(
                    () -> {
                      Carrier thrown = new Carrier();
                      thrown.calendar.set(1999, Calendar.MAY, 2);
                      thrown.format.setMinimumFractionDigits(2);
                      throw thrown;
                    }));
    assertEquals(1999, carrier.calendar.get(Calendar.YEAR));
    assertEquals("1.00", carrier.format.format(1));
  }

  @Test
  void aNestedScopeUndoesItsPartOfAnOuterScopesStream() {
    StringWriter text =
        Stm.atomic(
            () -> {
              StringWriter written = new StringWriter();
              PrintWriter out = new PrintWriter(new BufferedWriter(written));
              out.print("kept");
              rolledBack(
                  () -> {
                    out.print(" undone");
                    out.flush();
                  });
              out.close();
              return written;
            });
    assertEquals("kept", text.toString());
  }

  @Test
  void aBufferThatStandsInForStandardOutputReceivesOutput() {
    PrintStream standard = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      rolledBack(() -> System.out.print("once"));
    } finally {
      System.setOut(standard);
    }
    assertEquals("once", printed.toString(UTF_8));
  }
}
