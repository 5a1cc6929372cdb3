package org.tacitstm.agent.internal.diagnostics.jfr;

import java.util.HashSet;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.diagnostics.Diagnostics;

/** Traces as much as the running recordings ask for, and nothing once they have stopped. */
final class RecordingListener implements FlightRecorderListener {
  private final Set<Long> running = new HashSet<>();
  private @Nullable Timer timer;

  private RecordingListener() {}

  static void install(boolean mayBeRecording) {
    RecordingListener listener = new RecordingListener();
    FlightRecorder.addListener(listener);
    if (mayBeRecording && FlightRecorder.isInitialized()) {
      FlightRecorder.getFlightRecorder().getRecordings().forEach(listener::recordingStateChanged);
    }
  }

  @Override
  public void recordingStateChanged(Recording recording) {
    // These two take JFR's locks, which must never be taken under this object's.
    Events.register();
    boolean isRunning = recording.getState() == RecordingState.RUNNING;
    update(recording.getId(), isRunning);
  }

  private synchronized void update(long recording, boolean isRunning) {
    if (isRunning) {
      running.add(recording);
    } else {
      running.remove(recording);
    }
    if (running.isEmpty() && timer != null) {
      timer.cancel();
      timer = null;
    } else if (!running.isEmpty() && timer == null) {
      timer = new Timer("Tacit JFR sampler", true);
      timer.schedule(new Tick(), Sampler.PERIOD_MILLIS, Sampler.PERIOD_MILLIS);
    }
    followSettings();
  }

  // Also at each tick, since a running recording's settings change without notice.
  private synchronized void followSettings() {
    boolean recording = !running.isEmpty();
    Diagnostics.TALLY.setNeededBy(this, recording && new Events.AtomicMethod().isEnabled());
    Sampler.INSTANCE.startPeriod(
        recording && (new Events.Abort().isEnabled() || new Events.Irrevocable().isEnabled()));
  }

  private final class Tick extends TimerTask {
    @Override
    public void run() {
      followSettings();
    }
  }
}
