package org.tacitstm.internal.config;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The agent's arguments, parsed and checked. */
public final class Settings {
  private final Map<Option, String> given = new EnumMap<>(Option.class);
  private boolean helpRequested;

  private Settings() {}

  /**
   * Parses comma-separated {@code key=value} pairs.
   *
   * @throws BadArgumentException naming the first argument that is wrong
   */
  public static Settings parse(@Nullable String arguments) {
    Settings settings = new Settings();
    for (String argument : (arguments == null ? "" : arguments).split(",", -1)) {
      settings.add(argument.strip());
    }
    if (settings.is(Option.HTM_DIRECT, "true") && "intel".equals(settings.given.get(Option.HTM))) {
      throw new BadArgumentException(
          "htm.direct needs htm=power8; htm=intel has no direct accesses in a transaction");
    }
    if (settings.number(Option.CHAOS) == 1 && settings.is(Option.SERIAL_AFTER, "never")) {
      throw new BadArgumentException(
          "chaos=1 with serialAfter=never lets nothing commit; valid: chaos below 1, or a count");
    }
    return settings;
  }

  /** Describes every key, for {@code help}. */
  public static String help() {
    StringBuilder text = new StringBuilder("Usage: -javaagent:tacit-agent.jar=key=value,...\n");
    for (Option option : Option.values()) {
      String byDefault = option.defaultValue();
      text.append(String.format("  %-14s %s%n", option.key(), option.purpose()))
          .append(String.format("  %-14s   %s", "", option.choices()))
          .append(byDefault == null ? "\n" : " (default " + byDefault + ")\n");
    }
    return text.append(String.format("  %-14s prints this and exits%n", "help")).toString();
  }

  public boolean isHelpRequested() {
    return helpRequested;
  }

  public AlgorithmChoice algorithm() {
    return AlgorithmChoice.named(text(Option.ALGORITHM));
  }

  /** Returns the value given, or else the default, if there is one. */
  public @Nullable String find(Option option) {
    String value = given.get(option);
    return value != null ? value : option.defaultValue();
  }

  /** Returns the value of an option that has a default. */
  public String text(Option option) {
    return Objects.requireNonNull(find(option), option.key());
  }

  public boolean is(Option option, String keyword) {
    return keyword.equals(find(option));
  }

  public int integer(Option option) {
    return Integer.parseInt(text(option));
  }

  public double number(Option option) {
    return Double.parseDouble(text(option));
  }

  /** Returns the options that were given although the chosen algorithm has no use for them. */
  public List<Option> ignored() {
    List<Option> ignored = new ArrayList<>();
    for (Option option : given.keySet()) {
      if (algorithm().ignores(option)) {
        ignored.add(option);
      }
    }
    return ignored;
  }

  /** Tells whether every option has the same value in both. */
  public boolean agreesWith(Settings other) {
    for (Option option : Option.values()) {
      if (!Objects.equals(find(option), other.find(option))) {
        return false;
      }
    }
    return true;
  }

  private void add(String argument) {
    int equals = argument.indexOf('=');
    if (equals >= 0) {
      set(option(argument.substring(0, equals).strip()), argument.substring(equals + 1).strip());
    } else if (argument.equalsIgnoreCase("help")) {
      helpRequested = true;
    } else if (Option.ALGORITHM.canonical(argument) != null) {
      set(Option.ALGORITHM, argument);
    } else if (!argument.isEmpty()) {
      Option option = findOption(argument);
      throw new BadArgumentException(
          option != null
              ? option.key() + " needs a value; valid: " + option.choices()
              : "unknown argument '"
                  + argument
                  + "'; valid keys: "
                  + keys()
                  + "; valid algorithms: "
                  + Option.ALGORITHM.choices());
    }
  }

  private void set(Option option, String value) {
    String canonical = option.canonical(value);
    if (canonical == null) {
      throw new BadArgumentException(
          "bad value '" + value + "' for " + option.key() + "; valid: " + option.choices());
    }
    String earlier = given.put(option, canonical);
    if (earlier != null && !earlier.equals(canonical)) {
      throw new BadArgumentException(
          option.key() + " is given twice, as '" + earlier + "' and '" + value + "'; keep one");
    }
  }

  private static Option option(String key) {
    Option option = findOption(key);
    if (option == null) {
      throw new BadArgumentException("unknown key '" + key + "'; valid keys: " + keys());
    }
    return option;
  }

  private static @Nullable Option findOption(String key) {
    for (Option option : Option.values()) {
      if (option.key().equalsIgnoreCase(key)) {
        return option;
      }
    }
    return null;
  }

  private static String keys() {
    StringJoiner keys = new StringJoiner(", ");
    for (Option option : Option.values()) {
      keys.add(option.key());
    }
    return keys.add("help").toString();
  }
}
