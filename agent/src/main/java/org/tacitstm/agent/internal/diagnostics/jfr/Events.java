package org.tacitstm.agent.internal.diagnostics.jfr;

import java.util.concurrent.atomic.AtomicBoolean;
import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;

/** The types of event. Their names and fields are in users' recordings, so they must not change. */
final class Events {
  private static final AtomicBoolean REGISTERED = new AtomicBoolean();

  @Category("Tacit")
  abstract static class TacitEvent extends Event {}

  @Period("endChunk")
  @StackTrace(false)
  abstract static class Periodic extends TacitEvent {}

  @Name("org.tacitstm.Abort")
  @Label("Transaction Abort")
  @Description("An attempt that was undone and run again; sampled under load")
  static final class Abort extends TacitEvent {
    @Label("Atomic Method")
    String method = "";

    @Label("Cause")
    String cause = "";

    @Label("Conflicting Fields")
    String fields = "";

    @Label("Fields Inferred")
    boolean inferred;

    @Label("Time Lost")
    @Timespan
    long timeLost;

    @Label("Read Set")
    int reads;

    @Label("Write Set")
    int writes;
  }

  @Name("org.tacitstm.Irrevocable")
  @Label("Irrevocable Transaction")
  @Description("A transaction that became irrevocable; sampled under load")
  static final class Irrevocable extends TacitEvent {
    @Label("Atomic Method")
    String method = "";

    @Label("Call")
    String call = "";

    @Label("Source Line")
    String source = "";

    @Label("Advice")
    String advice = "";

    @Label("Time Irrevocable")
    @Timespan
    long timeAlone;
  }

  @Name("org.tacitstm.Statistics")
  @Label("Transaction Statistics")
  @Description("Exact totals since the JVM started")
  @Period("1 s")
  static final class Statistics extends Periodic {
    @Label("Algorithm")
    String algorithm = "";

    @Label("Commits")
    long commits;

    @Label("Rollbacks")
    long rollbacks;

    @Label("Irrevocable")
    long irrevocable;

    @Label("Aborts")
    long aborts;

    @Label("Aborts by Cause")
    String abortsByCause = "";
  }

  @Name("org.tacitstm.AtomicMethod")
  @Label("Atomic Method")
  @Description("Totals of one method. Enabling this traces every transaction")
  @Enabled(false)
  static final class AtomicMethod extends Periodic {
    @Label("Atomic Method")
    String method = "";

    @Label("Commits")
    long commits;

    @Label("Rollbacks")
    long rollbacks;

    @Label("Irrevocable")
    long irrevocable;

    @Label("Aborts")
    long aborts;

    @Label("Aborts by Cause")
    String abortsByCause = "";

    @Label("Aborts over No Field")
    long unattributedAborts;

    @Label("Useful Time")
    @Timespan
    long usefulTime;

    @Label("Time in Aborted Attempts")
    @Timespan
    long abortedTime;

    @Label("Time Waiting")
    @Timespan
    long waitingTime;

    @Label("Time Asleep in Retry")
    @Timespan
    long sleepingTime;

    @Label("Mean Read Set")
    double meanReads;

    @Label("Largest Read Set")
    long maxReads;

    @Label("Mean Write Set")
    double meanWrites;

    @Label("Largest Write Set")
    long maxWrites;
  }

  @Name("org.tacitstm.ConflictingField")
  @Label("Conflicting Field")
  @Description("Totals of one field, from when every transaction was traced")
  static final class ConflictingField extends Periodic {
    @Label("Field")
    String field = "";

    @Label("Aborts")
    long aborts;

    @Label("Inferred")
    long inferred;
  }

  @Name("org.tacitstm.IrrevocableCall")
  @Label("Irrevocable Call")
  @Description("Totals of one call, from when every transaction was traced")
  static final class IrrevocableCall extends Periodic {
    @Label("Atomic Method")
    String method = "";

    @Label("Call")
    String call = "";

    @Label("Source Line")
    String source = "";

    @Label("Advice")
    String advice = "";

    @Label("Count")
    long count;

    @Label("Time Irrevocable")
    @Timespan
    long timeAlone;
  }

  private Events() {}

  static void register() {
    if (!REGISTERED.getAndSet(true)) {
      FlightRecorder.register(Abort.class);
      FlightRecorder.register(Irrevocable.class);
      FlightRecorder.addPeriodicEvent(Statistics.class, Totals::emitStatistics);
      FlightRecorder.addPeriodicEvent(AtomicMethod.class, Totals::emitMethods);
      FlightRecorder.addPeriodicEvent(ConflictingField.class, Totals::emitFields);
      FlightRecorder.addPeriodicEvent(IrrevocableCall.class, Totals::emitCalls);
    }
  }
}
