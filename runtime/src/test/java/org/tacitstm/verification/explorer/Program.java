package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.tacitstm.internal.history.Event;

/**
 * Threads of transactions, as in {@code rx wy | ry wx ; rx | alone wx}: a bar separates threads,
 * and a semicolon the transactions of one thread.
 *
 * <ul>
 *   <li>{@code rx} reads x, and {@code wx} writes a value of its own to it; {@code wx=0} writes 0.
 *   <li>{@code ux} writes x in a nested scope that is then undone.
 *   <li>{@code rx!3} runs out of stack or heap at its third step or allocation, if it has as many.
 *       The user catches that error and goes on. A write can fail likewise.
 *   <li>{@code throw} ends the transaction with the user's exception.
 *   <li>{@code alone} runs it in place under the gate.
 *   <li>{@code lost=3} begins it as if it had lost three attempts.
 *   <li>{@code commit!2} makes the second allocation of its commit fail, in a bare algorithm.
 * </ul>
 *
 * <p>Only a whole transaction, as opposed to a bare algorithm, also understands these:
 *
 * <ul>
 *   <li>{@code rx?} reads x, and skips the remaining operations unless it is 0.
 *   <li>{@code effect} makes the transaction irrevocable from there on.
 *   <li>{@code new} creates an object, which must stop counting as new when the transaction ends.
 *   <li>{@code logged} sends the accesses through the barriers that serve every mode.
 *   <li>{@code plain} makes the operations ordinary code. The history still shows a transaction, so
 *       opacity holds only if they are as private as the program takes them to be.
 * </ul>
 *
 * <p>Transactions are numbered from 1 as they are written. Operation i of transaction n, counted
 * from 1, writes 10n + i. In a history its first attempt is n, and later ones 100 + n, 200 + n...
 */
public record Program(String text, List<List<Transaction>> threads, int variables) {
  private static final Pattern SPACES = Pattern.compile("\\s+");
  private static final Pattern GUARD = Pattern.compile("r[xyz]\\?");
  private static final Pattern ACCESS = Pattern.compile("[rwu]([xyz]|\\d+)(=\\d+)?(!\\d+)?");

  public enum Action {
    READ,
    WRITE,
    UNDONE_WRITE,
    THROW,
    GUARD,
    EFFECT,
    NEW
  }

  public record Operation(Action action, int variable, long value, int failsAt) {
    Operation(Action action, int variable, long value) {
      this(action, variable, value, 0);
    }
  }

  public record Transaction(
      int number,
      boolean alone,
      boolean plain,
      boolean logged,
      int losses,
      int commitFailsAt,
      List<Operation> operations) {}

  public static Program parse(String text) {
    List<List<Transaction>> threads = new ArrayList<>();
    int number = 0;
    int variables = 0;
    for (String thread : text.split("\\|", -1)) {
      List<Transaction> transactions = new ArrayList<>();
      for (String words : thread.split(";", -1)) {
        Transaction transaction = parseTransaction(++number, words);
        transactions.add(transaction);
        for (Operation operation : transaction.operations) {
          variables = Math.max(variables, operation.variable + 1);
        }
      }
      threads.add(transactions);
    }
    return new Program(text, threads, variables);
  }

  /** Returns the transaction that follows all others: it reads, then writes, every variable. */
  Transaction epilogue(int number) {
    List<Operation> operations = new ArrayList<>();
    for (Action action : List.of(Action.READ, Action.WRITE)) {
      for (int variable = 0; variable < variables; variable++) {
        operations.add(new Operation(action, variable, number));
      }
    }
    return new Transaction(number, false, false, false, 0, 0, operations);
  }

  boolean hasErrors() {
    return text.contains("!");
  }

  @Override
  public String toString() {
    return text;
  }

  private static Transaction parseTransaction(int number, String words) {
    boolean alone = false;
    boolean plain = false;
    boolean logged = false;
    int losses = 0;
    int commitFailsAt = 0;
    List<Operation> operations = new ArrayList<>();
    for (String word : SPACES.split(words.strip(), -1)) {
      if (word.equals("alone")) {
        alone = true;
      } else if (word.equals("plain")) {
        plain = true;
      } else if (word.equals("logged")) {
        logged = true;
      } else if (word.startsWith("lost=")) {
        losses = Integer.parseInt(word.substring("lost=".length()));
      } else if (word.startsWith("commit!")) {
        commitFailsAt = Integer.parseInt(word.substring("commit!".length()));
      } else {
        operations.add(parseOperation(word, 10L * number + operations.size() + 1));
      }
    }
    return new Transaction(number, alone, plain, logged, losses, commitFailsAt, operations);
  }

  private static Operation parseOperation(String word, long ownValue) {
    if (word.equals("throw")) {
      return new Operation(Action.THROW, 0, 0);
    }
    if (word.equals("effect")) {
      return new Operation(Action.EFFECT, 0, 0);
    }
    if (word.equals("new")) {
      return new Operation(Action.NEW, 0, 0);
    }
    if (GUARD.matcher(word).matches()) {
      return new Operation(Action.GUARD, Event.variableNamed(word.substring(1, 2)), 0);
    }
    if (!ACCESS.matcher(word).matches()) {
      throw new IllegalArgumentException("'" + word + "' is not an operation");
    }
    String[] accessAndError = word.split("!", -1);
    String[] parts = accessAndError[0].substring(1).split("=", -1);
    return new Operation(
        Action.values()["rwu".indexOf(word.charAt(0))],
        Event.variableNamed(parts[0]),
        parts.length > 1 ? Long.parseLong(parts[1]) : ownValue,
        accessAndError.length > 1 ? Integer.parseInt(accessAndError[1]) : 0);
  }
}
