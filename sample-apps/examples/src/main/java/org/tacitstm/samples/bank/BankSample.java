package org.tacitstm.samples.bank;

import static org.tacitstm.samples.support.Findings.number;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.tacitstm.samples.support.Count;
import org.tacitstm.samples.support.Findings;
import org.tacitstm.samples.support.Sample;
import org.tacitstm.samples.support.Threads;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Tellers move money about while an auditor adds it up. */
@Command(name = "bank", description = "Transfers beside an auditor. Try it without the agent too.")
public final class BankSample extends Sample {
  private static final long OPENING_BALANCE = 1_000;
  private static final int LARGEST_AMOUNT = 300;
  private static final List<String> OWNERS =
      IntStream.range(0, 64).mapToObj(number -> "account-" + number).toList();
  private static final long MONEY = OWNERS.size() * OPENING_BALANCE;

  @Option(names = "--threads", converter = Count.class, description = "Tellers.")
  int tellers = 4;

  @Option(names = "--transfers", converter = Count.class, description = "For each teller.")
  int transfers = 25_000;

  private final Bank bank = new Bank(OWNERS, OPENING_BALANCE);
  private final LongAdder made = new LongAdder();
  private final LongAdder refused = new LongAdder();
  private final LongAdder crashed = new LongAdder();
  private final LongAdder audits = new LongAdder();
  private final LongAdder wrongAudits = new LongAdder();

  @Override
  protected boolean needsAgent() {
    return false;
  }

  @Override
  public void run(Findings findings) throws InterruptedException {
    CountDownLatch working = new CountDownLatch(tellers);
    Threads.run(tellers + 1, thread -> thread == 0 ? audit(working) : serve(thread, working));

    findings.say(
        "%d tellers made %s transfers, and refused %s for want of funds."
            .formatted(tellers, number(made.sum()), number(refused.sum())));
    findings.check(
        wrongAudits.sum() == 0,
        "%s of %s audits saw a wrong total"
            .formatted(number(wrongAudits.sum()), number(audits.sum())));
    long total = bank.total();
    findings.check(
        total == MONEY,
        "the bank opened with %s and holds %s".formatted(number(MONEY), number(total)));
    findings.check(
        bank.ledger().size() == made.sum() && crashed.sum() == 0,
        "the ledger has one entry for each transfer");
    findings.check(ledgerExplainsBalances(), "replaying the ledger in order gives every balance");
  }

  private boolean serve(int seed, CountDownLatch working) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < transfers; i++) {
      int from = random.nextInt(OWNERS.size());
      int to = (from + random.nextInt(1, OWNERS.size())) % OWNERS.size();
      try {
        bank.transfer(OWNERS.get(from), OWNERS.get(to), 1 + random.nextInt(LARGEST_AMOUNT));
        made.increment();
      } catch (Account.OverdraftException expected) {
        refused.increment();
      } catch (IndexOutOfBoundsException racedOnLedger) {
        crashed.increment();
      }
    }
    working.countDown();
    return true;
  }

  private boolean audit(CountDownLatch working) {
    do {
      wrongAudits.add(bank.total() == MONEY ? 0 : 1);
      audits.increment();
    } while (working.getCount() > 0);
    return true;
  }

  /** True only if the transfers took effect one at a time, none of them overdrawing. */
  private boolean ledgerExplainsBalances() {
    Map<String, Long> balances = new HashMap<>();
    OWNERS.forEach(owner -> balances.put(owner, OPENING_BALANCE));
    for (Bank.Transfer transfer : bank.ledger()) {
      // Without the agent, racing appends can leave holes in the list.
      if (transfer == null || balances.merge(transfer.from(), -transfer.amount(), Long::sum) < 0) {
        return false;
      }
      balances.merge(transfer.to(), transfer.amount(), Long::sum);
    }
    return balances.entrySet().stream()
        .allMatch(entry -> entry.getValue() == bank.account(entry.getKey()).balance());
  }
}
