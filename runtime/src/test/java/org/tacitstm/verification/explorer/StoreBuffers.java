package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.verification.explorer.Worker.Store;

/**
 * Total store order. When a store leaves its buffer matters only to another access of the same
 * location, so the choice of what has drained is put off until there is one.
 */
final class StoreBuffers {
  private final List<Worker> workers;
  private final Heap heap;
  private final Chooser choices;

  StoreBuffers(List<Worker> workers, Heap heap, Chooser choices) {
    this.workers = workers;
    this.heap = heap;
    this.choices = choices;
  }

  /** Lets the plain loads of a thread that is about to run find its own buffered stores. */
  static void show(Worker worker) {
    for (int i = 0; i < worker.buffer.size(); i++) {
      Store store = worker.buffer.get(i);
      Heap.show(store.cell(), store.content(), store.reference());
    }
  }

  static void hide(Worker worker) {
    for (int i = 0; i < worker.buffer.size(); i++) {
      Cell cell = worker.buffer.get(i).cell();
      Heap.show(cell, cell.content, cell.reference);
    }
  }

  void flush(Worker worker) {
    while (!worker.buffer.isEmpty()) {
      drainOldest(worker);
    }
  }

  /** Lets any of the buffered stores to a cell reach memory, ahead of a thread's access. */
  void settle(Cell cell, Worker accessor) {
    while (cell.buffered > 0) {
      List<Worker> holders = new ArrayList<>();
      for (Worker worker : workers) {
        if (!worker.draining && worker.newestStoreTo(cell) != null) {
          holders.add(worker);
        }
      }
      boolean onlyOwn = holders.size() == 1 && holders.get(0) == accessor;
      int choice = onlyOwn ? 0 : choices.choose(holders.size() + 1);
      if (choice == 0) {
        return;
      }
      Cell drained;
      do {
        drained = drainOldest(holders.get(choice - 1));
      } while (drained != cell);
    }
  }

  private Cell drainOldest(Worker worker) {
    Store store = worker.buffer.remove(0);
    store.cell().buffered--;
    worker.draining = true;
    settle(store.cell(), worker);
    worker.draining = false;
    heap.write(store.cell(), store.content(), store.reference(), store.clock());
    return store.cell();
  }
}
