package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.support.Transactions.committed;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.LoggerFactory;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Rollback;
import org.tacitstm.it.support.StaysRevocable;

/** Logback, {@code java.util.logging} and {@code System.Logger}, called in transactions. */
class LoggingScenarios {
  private static final String NAME = "example";

  private final List<String> printed = new ArrayList<>();
  private final Box box = new Box();
  private final ch.qos.logback.classic.Logger logback =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(NAME);
  private final Logger jul = Logger.getLogger(NAME);
  private final System.Logger system = System.getLogger(NAME);

  @BeforeEach
  void collectStatements() {
    AppenderBase<ILoggingEvent> appender =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            StackTraceElement caller = event.getCallerData()[0];
            note(caller.getClassName(), caller.getMethodName(), event.getFormattedMessage());
          }
        };
    appender.start();
    logback.detachAndStopAllAppenders();
    logback.setAdditive(false);
    logback.addAppender(appender);
    logback.setLevel(ch.qos.logback.classic.Level.INFO);

    Stream.of(jul.getHandlers()).forEach(jul::removeHandler);
    jul.setUseParentHandlers(false);
    jul.addHandler(
        new StreamHandler() {
          @Override
          public synchronized void publish(LogRecord record) {
            note(record.getSourceClassName(), record.getSourceMethodName(), record.getMessage());
          }
        });
  }

  private void note(String className, String method, String message) {
    printed.add(className + "." + method + ": " + message);
  }

  @Atomic
  private void logEnabled() {
    box.value++;
    logback.info("{}", box);
    logback.atWarn().log("fluent");
    jul.info("plain");
    jul.log(Level.WARNING, () -> "lazy");
    system.log(System.Logger.Level.INFO, "system");
    throw new Rollback();
  }

  @Test
  void aStatementAppearsOnceAndNamesItsCaller() {
    assertThrows(Rollback.class, this::logEnabled);

    assertEquals(
        Stream.of("Box 1", "fluent", "plain", "lazy", "system")
            .map(message -> LoggingScenarios.class.getName() + ".logEnabled: " + message)
            .toList(),
        printed);
    assertEquals(0, box.value);
  }

  @Test
  @ExtendWith(StaysRevocable.class)
  void aDisabledStatementStaysRevocable() {
    committed(
        () -> {
          logback.debug("{} {} {}", box, 1, 2);
          logback.atDebug().addArgument(box).log("{}");
          box.value = logback.isTraceEnabled() ? 1 : 2;
          LoggerFactory.getLogger(LoggingScenarios.class).trace("fetched here");
          jul.fine(() -> "lazy " + box);
          jul.log(Level.FINER, "{0}", box);
          system.log(System.Logger.Level.DEBUG, "{0}", box);
        });

    assertEquals(List.of(), printed);
    assertEquals(2, box.value);
  }
}
