package org.tacitstm.it.harness;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.tacitstm.it.harness.Verdict.Status;

/** Runs in the tested JVM. Arguments: the file for the verdicts, a filter, and test classes. */
final class ScenarioMain implements TestExecutionListener {
  private static final Duration HANG = Duration.ofSeconds(Long.getLong("tacit.hangSeconds", 150));

  /** jqwik announces its settings on standard error, which must stay empty. */
  private static final Logger JQWIK_LOG = Logger.getLogger("net.jqwik");

  private final Path verdicts;
  private final Timer watchdog = new Timer("watchdog", true);
  private TestPlan plan;
  private TimerTask alarm;
  private long startNanos;

  private ScenarioMain(Path verdicts) {
    this.verdicts = verdicts;
  }

  public static void main(String[] arguments) {
    JQWIK_LOG.setLevel(Level.WARNING);
    Pattern wanted = Pattern.compile(arguments[1]);
    LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
    request.filters((PostDiscoveryFilter) test -> FilterResult.includedIf(matches(test, wanted)));
    for (int i = 2; i < arguments.length; i++) {
      request.selectors(DiscoverySelectors.selectClass(arguments[i]));
    }
    LauncherFactory.create().execute(request.build(), new ScenarioMain(Path.of(arguments[0])));
    System.exit(0);
  }

  @Override
  public void testPlanExecutionStarted(TestPlan started) {
    plan = started;
  }

  @Override
  public void executionStarted(TestIdentifier test) {
    if (test.isTest()) {
      startNanos = System.nanoTime();
      alarm =
          new TimerTask() {
            @Override
            public void run() {
              // A stuck transaction may hold up every later one, so the run ends here.
              report(test, Status.FAILED, "Still running after " + HANG + threadDump());
              Runtime.getRuntime().halt(1);
            }
          };
      watchdog.schedule(alarm, HANG.toMillis());
    }
  }

  @Override
  public void executionSkipped(TestIdentifier test, String reason) {
    report(test, Status.SKIPPED, reason);
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    Status status =
        switch (result.getStatus()) {
          case SUCCESSFUL -> Status.PASSED;
          case ABORTED -> Status.SKIPPED;
          case FAILED -> Status.FAILED;
        };
    if (test.isTest()) {
      alarm.cancel();
    }
    if (test.isTest() || status != Status.PASSED) {
      report(test, status, result.getThrowable().map(ScenarioMain::stackTrace).orElse(""));
    }
  }

  private void report(TestIdentifier test, Status status, String detail) {
    long millis = test.isTest() ? (System.nanoTime() - startNanos) / 1_000_000 : 0;
    new Verdict(name(test), status, millis, detail).appendTo(verdicts);
  }

  /** Joins the names from the class down, leaving out the engine at the root. */
  private String name(TestIdentifier test) {
    String own = test.getDisplayName().replaceFirst("^(\\w+)\\([^()]*\\)$", "$1");
    return plan.getParent(test)
        .filter(parent -> parent.getParentId().isPresent())
        .map(parent -> name(parent) + "." + own)
        .orElse(own);
  }

  private static boolean matches(TestDescriptor test, Pattern wanted) {
    return !(test.getSource().orElse(null) instanceof MethodSource method)
        || wanted.matcher(method.getClassName() + "." + method.getMethodName()).find();
  }

  private static String stackTrace(Throwable thrown) {
    StringWriter text = new StringWriter();
    thrown.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  private static String threadDump() {
    StringBuilder text = new StringBuilder();
    Thread.getAllStackTraces()
        .forEach(
            (thread, frames) -> {
              text.append('\n').append(thread.getName()).append(' ').append(thread.getState());
              for (int i = 0; i < Math.min(frames.length, 25); i++) {
                text.append("\n\tat ").append(frames[i]);
              }
            });
    return text.toString();
  }
}
