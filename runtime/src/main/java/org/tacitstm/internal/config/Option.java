package org.tacitstm.internal.config;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The agent's arguments: each key with the values that it takes and what it is for. */
public enum Option {
  ALGORITHM("algorithm", "the concurrency control", AlgorithmChoice.names()),
  CONTENTION(
      "contention",
      "whether DSTM waits for an owner or aborts it",
      List.of("polka", "aggressive", "backoff", "karma", "greedy")),
  LOCKS("locks", "lock-table slots", Syntax.POWER_OF_TWO, "1048576"),
  GRANULARITY(
      "granularity", "what a slot covers: 64 bytes, or one field", List.of("block", "field")),
  SERIAL_AFTER(
      "serialAfter", "failed attempts before one that cannot lose", Syntax.COUNT_OR_NEVER, null),
  PRIVATIZATION(
      "privatization",
      "whether an unlinked object may be used outside transactions",
      List.of("native", "safe")),
  IRREVOCABLE(
      "irrevocable",
      "what happens before an effect that cannot be undone",
      List.of("allow", "fail")),
  ON_EXCEPTION(
      "onException", "what an exception does to a transaction", List.of("rollback", "commit")),
  ANNOTATION("annotation", "another annotation to treat as @Atomic", Syntax.CLASS_NAME, null),
  APPLICATION(
      "application", "packages that are yours, and so always undone", Syntax.PACKAGES, null),
  LIBRARIES("libraries", "packages that belong to libraries", Syntax.PACKAGES, null),
  HTM("htm", "the processor that the hybrid algorithms emulate", List.of("intel", "power8")),
  HTM_ATTEMPTS("htm.attempts", "hardware attempts before the next path", Syntax.COUNT, "20"),
  HTM_SPURIOUS(
      "htm.spurious",
      "the chance that a hardware attempt aborts for no reason",
      Syntax.PROBABILITY,
      "0"),
  HTM_DIRECT(
      "htm.direct",
      "untracked metadata accesses in hardware; implies htm=power8",
      List.of("false", "true")),
  HTM_THREE_PATH(
      "htm.threePath",
      "an uninstrumented hardware path before the other two",
      List.of("false", "true")),
  HTM_LINES(
      "htm.lines", "emulated cache lines that memory is hashed to", Syntax.POWER_OF_TWO, "1048576"),
  CHAOS("chaos", "the chance of a forced abort at an access or a commit", Syntax.PROBABILITY, "0"),
  CHECK(
      "check",
      "whether to report ordinary writes that race with transactions",
      List.of("off", "races")),
  REPORT("report", "a file that describes the run, written at exit", Syntax.REPORT_PATH, null),
  JMX(
      "jmx",
      "a JMX bean, which in standby traces nothing until told to",
      List.of("off", "standby", "on")),
  BREAKPOINTS(
      "breakpoints",
      "where a debugger finds the lines of an atomic method",
      List.of("methods", "twins")),
  LOG("log", "what is printed on standard error", List.of("warn", "off", "info", "debug"));

  private final String key;
  private final String purpose;
  private final Syntax syntax;

  @SuppressWarnings("ImmutableEnumChecker") // Always an unmodifiable list.
  private final List<String> keywords;

  private final @Nullable String defaultValue;

  /** An option that takes one of some keywords, the first of which is the default. */
  Option(String key, String purpose, List<String> keywords) {
    this(key, purpose, Syntax.KEYWORD, keywords, keywords.get(0));
  }

  Option(String key, String purpose, Syntax syntax, @Nullable String defaultValue) {
    this(key, purpose, syntax, List.of(), defaultValue);
  }

  Option(
      String key,
      String purpose,
      Syntax syntax,
      List<String> keywords,
      @Nullable String defaultValue) {
    this.key = key;
    this.purpose = purpose;
    this.syntax = syntax;
    this.keywords = keywords;
    this.defaultValue = defaultValue;
  }

  public String key() {
    return key;
  }

  public String purpose() {
    return purpose;
  }

  public @Nullable String defaultValue() {
    return defaultValue;
  }

  /** Describes the valid values to a user. */
  public String choices() {
    return syntax == Syntax.KEYWORD ? String.join(", ", keywords) : syntax.description();
  }

  /** Returns the value in its canonical spelling, or null if it is not valid. */
  @Nullable String canonical(String value) {
    if (syntax != Syntax.KEYWORD) {
      return syntax.canonical(value);
    }
    String keyword = value.toLowerCase(Locale.ROOT);
    return keywords.contains(keyword) ? keyword : null;
  }
}
