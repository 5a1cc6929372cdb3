package org.tacitstm.agent.internal.diagnostics.tally;

import static java.util.Comparator.comparingLong;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.tacitstm.agent.internal.diagnostics.trace.ForcingCall;
import org.tacitstm.agent.internal.diagnostics.trace.Observer;
import org.tacitstm.agent.internal.diagnostics.trace.Tracing;

/** Sums up every transaction while anyone needs it to. It keeps names only, and so no classes. */
public final class Tally implements Observer {
  private final Tracing tracing;
  private final Set<Object> users = new HashSet<>();
  private final Map<String, MethodTally> methods = new ConcurrentHashMap<>();
  private final Map<String, FieldTally> fields = new ConcurrentHashMap<>();
  private final Map<List<String>, CallTally> calls = new ConcurrentHashMap<>();

  public Tally(Tracing tracing) {
    this.tracing = tracing;
  }

  public synchronized void setNeededBy(Object user, boolean needed) {
    if (needed ? users.add(user) : users.remove(user)) {
      tracing.setObserving(this, isRunning());
    }
  }

  public synchronized boolean isRunning() {
    return !users.isEmpty();
  }

  @Override
  public void aborted(Aborted attempt) {
    methods.computeIfAbsent(attempt.method(), MethodTally::new).add(attempt);
    Blame blame = attempt.blame();
    if (blame != null) {
      for (String field : blame.fields()) {
        fields.computeIfAbsent(field, FieldTally::new).add(attempt.method(), blame.inferred());
      }
    }
  }

  @Override
  public void ended(Ended transaction) {
    String method = transaction.method();
    methods.computeIfAbsent(method, MethodTally::new).add(transaction);
    ForcingCall call = transaction.forcingCall();
    if (call != null) {
      calls
          .computeIfAbsent(
              List.of(method, call.call(), call.source()), key -> new CallTally(method, call))
          .add(transaction.irrevocableNanos());
    }
  }

  public Facts facts() {
    return new Facts(
        methods.values().stream()
            .map(MethodTally::facts)
            .sorted(comparingLong(Facts.Method::lostNanos).reversed())
            .toList(),
        fields.values().stream()
            .map(FieldTally::facts)
            .sorted(
                comparingLong(Facts.Conflict::aborts)
                    .reversed()
                    .thenComparing(Facts.Conflict::field))
            .toList(),
        calls.values().stream()
            .map(CallTally::facts)
            .sorted(comparingLong(Facts.IrrevocableCall::aloneNanos).reversed())
            .toList());
  }

  private static final class FieldTally {
    private final String field;
    private final Counts losers = new Counts();
    private final LongAdder inferred = new LongAdder();

    FieldTally(String field) {
      this.field = field;
    }

    void add(String method, boolean wasInferred) {
      losers.increment(method);
      if (wasInferred) {
        inferred.increment();
      }
    }

    Facts.Conflict facts() {
      long inferredAborts = inferred.sum(); // First, so that it cannot outgrow the total.
      Map<String, Long> byMethod = losers.largestFirst();
      long aborts = byMethod.values().stream().mapToLong(Long::longValue).sum();
      return new Facts.Conflict(field, aborts, inferredAborts, byMethod);
    }
  }

  private static final class CallTally {
    private final String method;
    private final ForcingCall first;
    private final LongAdder count = new LongAdder();
    private final LongAdder aloneNanos = new LongAdder();

    CallTally(String method, ForcingCall first) {
      this.method = method;
      this.first = first;
    }

    void add(long nanos) {
      count.increment();
      aloneNanos.add(nanos);
    }

    Facts.IrrevocableCall facts() {
      return new Facts.IrrevocableCall(
          first.call(),
          first.source(),
          method,
          count.sum(),
          aloneNanos.sum(),
          first.advice(),
          first.stack());
    }
  }
}
