package org.tacitstm.benchmarks.application;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Guard;
import org.tacitstm.benchmarks.scenario.Scenario;
import org.tacitstm.benchmarks.structure.Invariant;

/** Payments with a fee, between {@code BigDecimal} balances in a {@code HashMap}. */
public final class Ledger implements Scenario {
  private static final int ACCOUNTS = 10_000;
  private static final BigDecimal OPENING_BALANCE = new BigDecimal("1000000000.00");
  private static final BigDecimal FEE_RATE = new BigDecimal("0.0025");

  private final Guard guard;
  private final String[] names = new String[ACCOUNTS];
  private final Map<String, BigDecimal> balances = new HashMap<>();

  public Ledger(Guard guard) {
    this.guard = guard;
    Arrays.setAll(names, i -> "account-" + i);
    for (String name : names) {
      balances.put(name, OPENING_BALANCE);
    }
  }

  @Override
  public long step(Client client) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String payer = names[random.nextInt(ACCOUNTS)];
    String payee = names[random.nextInt(ACCOUNTS)];
    BigDecimal amount = BigDecimal.valueOf(random.nextInt(1, 100_000), 2);
    return client.add(cents(guard.call(this, () -> pay(payer, payee, amount))));
  }

  /** Returns the fee. */
  @Atomic
  private BigDecimal pay(String payer, String payee, BigDecimal amount) {
    BigDecimal fee = amount.multiply(FEE_RATE).setScale(2, RoundingMode.HALF_EVEN);
    BigDecimal left = requireNonNull(balances.get(payer)).subtract(amount).subtract(fee);
    if (left.signum() < 0) {
      return BigDecimal.ZERO;
    }
    balances.put(payer, left);
    balances.merge(payee, amount, BigDecimal::add);
    return fee;
  }

  private static long cents(BigDecimal amount) {
    return amount.movePointRight(2).longValueExact();
  }

  @Override
  public void check(List<Client> clients) {
    Invariant.requireEqual(
        ACCOUNTS * cents(OPENING_BALANCE) - Client.sumOfTallies(clients),
        balances.values().stream().mapToLong(Ledger::cents).sum(),
        "the total in cents");
  }
}
