package org.tacitstm.agent.internal;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/**
 * The agent's messages, on standard error. They do not pass through {@code LoggerFactory}, which
 * would read the application's provider settings, and a quiet run never loads the logger.
 */
public final class Log {
  private static final int OFF = 0;
  private static final int WARN = 1;
  private static final int INFO = 2;
  private static final int DEBUG = 3;

  private static volatile int verbosity = WARN;

  private Log() {}

  public static void setLevel(String keyword) {
    verbosity =
        switch (keyword) {
          case "off" -> OFF;
          case "info" -> INFO;
          case "debug" -> DEBUG;
          default -> WARN;
        };
  }

  public static void warn(String message) {
    if (verbosity >= WARN) {
      StandardError.LOGGER.warn(message);
    }
  }

  public static void info(String message) {
    if (verbosity >= INFO) {
      StandardError.LOGGER.info(message);
    }
  }

  public static void debug(String format, Object first, Object second) {
    if (verbosity >= DEBUG) {
      StandardError.LOGGER.debug(format, first, second);
    }
  }

  private static final class StandardError extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1L;

    static final Logger LOGGER = new StandardError();

    @Override
    public boolean isTraceEnabled() {
      return false;
    }

    @Override
    public boolean isDebugEnabled() {
      return verbosity >= DEBUG;
    }

    @Override
    public boolean isInfoEnabled() {
      return verbosity >= INFO;
    }

    @Override
    public boolean isWarnEnabled() {
      return verbosity >= WARN;
    }

    @Override
    public boolean isErrorEnabled() {
      return verbosity >= WARN;
    }

    @Override
    protected @Nullable String getFullyQualifiedCallerName() {
      return null;
    }

    @Override
    protected void handleNormalizedLoggingCall(
        Level level, Marker marker, String format, Object[] arguments, Throwable thrown) {
      String label = level == Level.WARN ? "warning" : level.name().toLowerCase(Locale.ROOT);
      System.err.println(
          "Tacit " + label + ": " + MessageFormatter.basicArrayFormat(format, arguments));
    }
  }
}
