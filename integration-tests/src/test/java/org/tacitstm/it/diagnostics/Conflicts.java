package org.tacitstm.it.diagnostics;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.annotation.Atomic;

/** Has one conflict over each kind of location. Every loser also reads a field that is innocent. */
final class Conflicts {
  static class Account {
    long balance;
  }

  static final class Savings extends Account {}

  private static int serial;

  private final Savings savings = new Savings();
  private final int[][] grid = new int[2][2];
  private final List<String> names = new ArrayList<>(List.of(""));
  int innocent = 1;

  public static void main(String[] arguments) {
    Conflicts shared = new Conflicts();
    Rival.stage(shared::overInheritedField, shared::overInheritedField);
    Rival.stage(shared::overStaticField, shared::overStaticField);
    Rival.stage(shared::overFinalArray, shared::overFinalArray);
    Rival.stage(shared::overJdkArray, shared::overJdkArray);
    System.out.println(
        List.of(shared.savings.balance, serial, shared.grid[1][1], shared.names.get(0)));
  }

  @Atomic
  void overInheritedField() {
    long next = savings.balance + innocent;
    Rival.strike();
    savings.balance = next;
  }

  @Atomic
  void overStaticField() {
    int next = serial + innocent;
    Rival.strike();
    serial = next;
  }

  @Atomic
  void overFinalArray() {
    int next = grid[1][1] + innocent;
    Rival.strike();
    grid[1][1] = next;
  }

  @Atomic
  void overJdkArray() {
    String next = names.get(0) + innocent;
    Rival.strike();
    names.set(0, next);
  }
}
