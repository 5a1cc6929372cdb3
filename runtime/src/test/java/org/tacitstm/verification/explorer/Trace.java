package org.tacitstm.verification.explorer;

import java.util.ArrayList;
import java.util.List;
import org.tacitstm.internal.history.Event;

/** The steps of one execution, in words. Walking the stack for each makes it slow. */
final class Trace {
  private static final int LINES_SHOWN = 400;

  final List<Step> steps = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();

  static Step describe(Worker worker, Step.Type type, Cell cell, Heap heap) {
    List<String> callers =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .takeWhile(frame -> !frame.getClassName().endsWith(".Fiber"))
                        .filter(frame -> isTelling(frame.getClassName()))
                        .map(Trace::describe)
                        .toList());
    return new Step(worker.number, type, cell == null ? "" : heap.describe(cell), callers);
  }

  private static String describe(StackWalker.StackFrame frame) {
    String className = frame.getClassName();
    String simpleName = className.substring(className.lastIndexOf('.') + 1);
    return simpleName + "." + frame.getMethodName() + ":" + frame.getLineNumber();
  }

  private static boolean isTelling(String className) {
    return className.startsWith("org.tacitstm.internal.") && !className.contains(".memory.");
  }

  void add(Step step, String value) {
    steps.add(step);
    if (!step.callers().isEmpty()) {
      List<String> callers = step.callers().subList(0, Math.min(2, step.callers().size()));
      lines.add(
          String.format(
              "  thread %d: %-5s %-16s %-8s %s",
              step.thread(), step.type(), step.location(), value, String.join(" < ", callers)));
    }
  }

  void add(Event event) {
    lines.add(event.toString());
  }

  @Override
  public String toString() {
    return String.join("\n", lines.subList(0, Math.min(LINES_SHOWN, lines.size())));
  }
}
