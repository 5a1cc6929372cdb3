package org.tacitstm.samples.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tacitstm.internal.algorithm.Abort;
import org.tacitstm.internal.algorithm.AbortCause;
import org.tacitstm.internal.algorithm.SpeculatingAlgorithm;
import org.tacitstm.internal.algorithm.Speculation;
import org.tacitstm.internal.catalogue.Catalogue;
import org.tacitstm.internal.config.AlgorithmChoice;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Layout;

/**
 * Puts schedules to one algorithm. Each transaction gets one attempt, and takes no more steps once
 * it is aborted. The JVM must export {@code jdk.internal.misc}, as this jar's manifest asks.
 */
public final class Replay {
  /** All but {@code auto}, whose transactions wait for each other, which one thread cannot do. */
  public static final List<AlgorithmChoice> ALGORITHMS =
      Arrays.stream(AlgorithmChoice.values()).filter(each -> each != AlgorithmChoice.AUTO).toList();

  /** The variables are elements of one array, this far apart so that none shares a cache line. */
  private static final int SPACING = 16;

  /** An owner cannot move while its rival waits, so every manager would abort it in the end. */
  private static final String ARGUMENTS = ",contention=aggressive,locks=65536";

  private final AlgorithmChoice choice;
  private final SpeculatingAlgorithm algorithm;
  private final int lossesBeforeSlowPath;
  private final int spacing;
  private final long[] memory = new long[Schedule.MOST_STEPS * SPACING];
  private final Deque<Speculation> idle = new ArrayDeque<>();

  /** Gives each variable metadata of its own, as the papers do. */
  public Replay(AlgorithmChoice choice) {
    this(Settings.parse(choice.argumentName() + ARGUMENTS), SPACING);
  }

  private Replay(Settings settings, int spacing) {
    this.spacing = spacing;
    choice = settings.algorithm();
    algorithm = (SpeculatingAlgorithm) Catalogue.create(settings);
    lossesBeforeSlowPath = choice.ignores(Option.HTM) ? 0 : settings.integer(Option.HTM_ATTEMPTS);
  }

  /** Lays the variables side by side, as the fields of one object are. */
  static Replay ofNeighbours(AlgorithmChoice choice, String granularity) {
    return new Replay(
        Settings.parse(choice.argumentName() + ARGUMENTS + ",granularity=" + granularity), 1);
  }

  public Outcome run(Schedule schedule) {
    Arrays.fill(memory, 0);
    return new Run(schedule).toEnd();
  }

  private String explain(AbortCause cause) {
    boolean choosesPoints = choice == AlgorithmChoice.AVSTM || choice == AlgorithmChoice.AVSTM_SS;
    return switch (cause) {
      case READ_CONFLICT ->
          choosesPoints
              ? "no point is left at which it could be serialized"
              : "another transaction wrote something that it reads";
      case WRITE_CONFLICT -> "another transaction took ownership of something that it needs";
      case HTM_CONFLICT -> "another access hit a cache line that its hardware was tracking";
      case HTM_EXPLICIT -> "it found a transaction on the slow path in its way";
      default -> cause.name();
    };
  }

  private final class Run {
    private final Schedule schedule;
    private final Map<Integer, Speculation> live = new HashMap<>();
    private final Map<Integer, Outcome.Refusal> refusals = new HashMap<>();
    private final List<Event> happened = new ArrayList<>();

    Run(Schedule schedule) {
      this.schedule = schedule;
    }

    Outcome toEnd() {
      for (Event step : schedule.steps()) {
        if (refusals.containsKey(step.attempt())) {
          continue;
        }
        if (wouldWait(step.attempt())) {
          refuse(step, "it would really wait for the global lock, but one thread cannot wait");
          continue;
        }
        try {
          happened.add(take(step));
        } catch (Abort abort) {
          refuse(step, explain(abort.reason()));
        }
      }
      List.copyOf(live.keySet()).forEach(transaction -> end(transaction, false));
      return new Outcome(schedule, happened, refusals);
    }

    /** TLE's slow path alone holds a lock from one step to the next. */
    private boolean wouldWait(int transaction) {
      return choice == AlgorithmChoice.TLE
          && schedule.slow().contains(transaction)
          && !live.containsKey(transaction)
          && live.keySet().stream().anyMatch(schedule.slow()::contains);
    }

    private Event take(Event step) {
      int transaction = step.attempt();
      Speculation attempt = attemptOf(transaction);
      long offset = Layout.elementOffset(Kind.LONG, step.variable() * spacing);
      switch (step.type()) {
        case READ -> {
          long value = attempt.read(memory, offset, Kind.LONG);
          return new Event(transaction, Event.Type.READ, step.variable(), value);
        }
        case WRITE -> attempt.write(memory, offset, Kind.LONG, step.value(), null);
        case COMMIT -> {
          attempt.commit();
          end(transaction, true);
        }
        case ABORT, THROW -> end(transaction, false);
        case BEGIN, TRY -> {}
      }
      return step;
    }

    private Speculation attemptOf(int transaction) {
      Speculation attempt = live.get(transaction);
      if (attempt == null) {
        attempt = idle.isEmpty() ? algorithm.newSpeculation() : idle.pop();
        live.put(transaction, attempt);
        int losses = schedule.slow().contains(transaction) ? lossesBeforeSlowPath : 0;
        attempt.begin(algorithm.gate().version(), losses);
      }
      return attempt;
    }

    private void refuse(Event step, String reason) {
      refusals.put(step.attempt(), new Outcome.Refusal(step, reason));
      happened.add(new Event(step.attempt(), Event.Type.ABORT, 0, 0));
      end(step.attempt(), false);
    }

    private void end(int transaction, boolean committed) {
      Speculation attempt = live.remove(transaction);
      if (attempt != null) {
        attempt.end(committed);
        idle.push(attempt);
      }
    }
  }
}
