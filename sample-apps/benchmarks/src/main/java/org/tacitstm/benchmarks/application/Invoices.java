package org.tacitstm.benchmarks.application;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Changes a line of an invoice, and renders the invoice again with a {@code StringBuilder}. */
public final class Invoices implements Scenario {
  private static final int INVOICES = 256;
  private static final int LINES = 20;

  private static final class Line {
    final String product;
    long quantity;

    Line(int number) {
      product = "product-" + number;
    }
  }

  private static final class Invoice {
    final List<Line> lines = IntStream.range(0, LINES).mapToObj(Line::new).toList();
    String text = render(lines);

    @Atomic
    void order(int line) {
      lines.get(line).quantity++;
      text = render(lines);
    }
  }

  private final Guard guard;
  private final List<Invoice> invoices = Stream.generate(Invoice::new).limit(INVOICES).toList();

  public Invoices(Guard guard) {
    this.guard = guard;
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Invoice invoice = invoices.get(random.nextInt(INVOICES));
    int line = random.nextInt(LINES);
    guard.run(invoice, () -> invoice.order(line));
    return client.add(1);
  }

  private static String render(List<Line> lines) {
    StringBuilder text = new StringBuilder("Invoice\n");
    for (Line line : lines) {
      text.append(line.product).append(" x ").append(line.quantity).append('\n');
    }
    return text.toString();
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.require(
        invoices.stream().allMatch(invoice -> invoice.text.equals(render(invoice.lines))),
        "each text is up to date");
    Invariant.requireEqual(
        Client.sumOfTallies(clients),
        invoices.stream()
            .flatMap(invoice -> invoice.lines.stream())
            .mapToLong(line -> line.quantity)
            .sum(),
        "the quantity ordered");
  }
}
