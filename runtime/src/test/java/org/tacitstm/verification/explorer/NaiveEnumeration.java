package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.tacitstm.verification.driver.Unsynchronized;
import org.tacitstm.verification.explorer.Program.Action;
import org.tacitstm.verification.explorer.Program.Operation;

/**
 * The outcomes of an {@link Unsynchronized} program by the textbook definition, with no reduction:
 * at any time, any thread takes its next step or drains its oldest store.
 */
final class NaiveEnumeration {
  private static final int VARIABLES = 3;

  private final List<List<Operation>> remaining = new ArrayList<>();
  private final List<List<Operation>> buffers = new ArrayList<>();
  private final boolean buffered;
  private final Set<List<Long>> outcomes = new HashSet<>();

  private NaiveEnumeration(String program, boolean buffered) {
    this.buffered = buffered;
    for (List<Program.Transaction> thread : Program.parse(program).threads()) {
      remaining.add(new ArrayList<>(thread.get(0).operations()));
      buffers.add(new ArrayList<>());
    }
  }

  static Set<List<Long>> outcomes(String program, boolean buffered) {
    NaiveEnumeration enumeration = new NaiveEnumeration(program, buffered);
    enumeration.visit(new long[2 * VARIABLES]);
    return enumeration.outcomes;
  }

  private void visit(long[] words) {
    boolean finished = true;
    for (int thread = 0; thread < remaining.size(); thread++) {
      List<Operation> buffer = buffers.get(thread);
      if (!buffer.isEmpty()) {
        finished = false;
        Operation store = buffer.remove(0);
        visit(with(words, store.variable(), store.value()));
        buffer.add(0, store);
      }
      if (!remaining.get(thread).isEmpty()) {
        finished = false;
        Operation next = remaining.get(thread).remove(0);
        perform(thread, next, words);
        remaining.get(thread).add(0, next);
      }
    }
    if (finished) {
      outcomes.add(LongStream.of(words).boxed().toList());
    }
  }

  private void perform(int thread, Operation operation, long[] words) {
    List<Operation> buffer = buffers.get(thread);
    if (operation.action() == Action.READ) {
      long value = words[operation.variable()];
      for (Operation store : buffer) {
        value = store.variable() == operation.variable() ? store.value() : value;
      }
      visit(with(words, VARIABLES + thread, Unsynchronized.fold(words[VARIABLES + thread], value)));
    } else if (operation.action() != Action.WRITE) {
      if (buffer.isEmpty()) {
        visit(words);
      }
    } else if (buffered) {
      buffer.add(operation);
      visit(words);
      buffer.remove(buffer.size() - 1);
    } else {
      visit(with(words, operation.variable(), operation.value()));
    }
  }

  private static long[] with(long[] words, int index, long value) {
    long[] changed = words.clone();
    changed[index] = value;
    return changed;
  }
}
