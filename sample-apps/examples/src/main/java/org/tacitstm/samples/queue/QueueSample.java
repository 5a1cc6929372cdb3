package org.tacitstm.samples.queue;

import static org.tacitstm.samples.support.Findings.number;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.Findings;
import org.tacitstm.samples.support.Sample;
import org.tacitstm.samples.support.Threads;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Producers fill two small queues, and consumers drain both. */
@Command(name = "queue", description = "Producers and consumers, with retry and orElse.")
public final class QueueSample extends Sample {
  @Option(names = "--producers", converter = Count.class, description = "Producing threads.")
  int producers = 2;

  @Option(names = "--consumers", converter = Count.class, description = "Consuming threads.")
  int consumers = 3;

  @Option(names = "--jobs", converter = Count.class, description = "For each producer.")
  int jobs = 5_000;

  @Option(names = "--capacity", converter = Count.class, description = "Of each queue.")
  int capacity = 8;

  private record Job(int producer, int serial) {
    boolean isUrgent() {
      return serial % 5 == 0;
    }
  }

  @Override
  public void run(Findings findings) throws InterruptedException {
    Dispatcher<Job> dispatcher = new Dispatcher<>(capacity, producers);
    List<List<Job>> received =
        Threads.run(
            producers + consumers,
            thread -> thread < producers ? produce(dispatcher, thread) : consume(dispatcher));

    List<Job> all = received.stream().flatMap(List::stream).toList();
    long sent = (long) producers * jobs;
    int fullest = Math.max(dispatcher.urgent.highWaterMark(), dispatcher.routine.highWaterMark());
    findings.say(
        "%d producers sent %s jobs to %d consumers.".formatted(producers, number(sent), consumers));
    findings.check(
        all.size() == sent && new HashSet<>(all).size() == sent, "every job arrived exactly once");
    findings.check(received.stream().allMatch(this::isInOrder), "each queue kept its order");
    findings.check(
        fullest <= capacity, "a queue held at most %d of its %d jobs".formatted(fullest, capacity));
  }

  private List<Job> produce(Dispatcher<Job> dispatcher, int producer) {
    for (int serial = 1; serial <= jobs; serial++) {
      Job job = new Job(producer, serial);
      (job.isUrgent() ? dispatcher.urgent : dispatcher.routine).put(job);
    }
    dispatcher.producerFinished();
    return List.of();
  }

  private static List<Job> consume(Dispatcher<Job> dispatcher) {
    List<Job> received = new ArrayList<>();
    for (Optional<Job> job = dispatcher.next(); job.isPresent(); job = dispatcher.next()) {
      received.add(job.get());
    }
    return received;
  }

  private boolean isInOrder(List<Job> received) {
    int[][] latestByQueue = new int[2][producers];
    for (Job job : received) {
      int[] latest = latestByQueue[job.isUrgent() ? 0 : 1];
      if (job.serial() <= latest[job.producer()]) {
        return false;
      }
      latest[job.producer()] = job.serial();
    }
    return true;
  }
}
