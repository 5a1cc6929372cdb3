package org.tacitstm.internal.config;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The agent's arguments, parsed and checked. */
public final class Settings {
  private static final String PROPERTY_PREFIX = "tacit.";

  private final Map<Option, String> asProperties = new EnumMap<>(Option.class);
  private final Map<Option, String> given = new EnumMap<>(Option.class);
  private final List<String> warnings = new ArrayList<>();
  private boolean helpRequested;

  private Settings() {}

  /**
   * Parses comma-separated {@code key=value} pairs.
   *
   * @throws BadArgumentException naming the first argument that is wrong
   */
  public static Settings parse(@Nullable String arguments) {
    return parse(arguments, new Properties());
  }

  /** The same, taking the keys that the arguments leave out from properties named tacit.KEY. */
  public static Settings parse(@Nullable String arguments, Properties properties) {
    Settings settings = new Settings();
    for (String argument : (arguments == null ? "" : arguments).split(",", -1)) {
      try {
        settings.add(argument.strip());
      } catch (BadArgumentException bad) {
        throw new BadArgumentException(bad.getMessage() + Hints.forArgument(argument.strip()));
      }
    }
    settings.addProperties(properties);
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

  /** Describes the properties that look like settings but have no effect. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Returns the properties that are new since parsing, and ask for another value than it gave. */
  public List<String> missedIn(Properties properties) {
    List<String> missed = new ArrayList<>();
    for (Option option : Option.values()) {
      String name = PROPERTY_PREFIX + option.key();
      String value = properties.getProperty(name, "").strip();
      if (!value.isEmpty()
          && !asProperties.containsKey(option)
          && !Objects.equals(option.canonical(value), find(option))) {
        missed.add(name);
      }
    }
    return missed;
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
      Option option = option(argument.substring(0, equals).strip());
      put(given, option, argument.substring(equals + 1).strip(), option.key());
    } else if (argument.equalsIgnoreCase("help")) {
      helpRequested = true;
    } else if (Option.ALGORITHM.canonical(argument) != null) {
      put(given, Option.ALGORITHM, argument, Option.ALGORITHM.key());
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

  private void addProperties(Properties properties) {
    for (String name : properties.stringPropertyNames()) {
      if (name.startsWith(PROPERTY_PREFIX)) {
        addProperty(name, properties.getProperty(name, "").strip());
      }
    }
    for (Map.Entry<Option, String> property : asProperties.entrySet()) {
      String key = property.getKey().key();
      String argument = given.putIfAbsent(property.getKey(), property.getValue());
      if (argument != null && !argument.equals(property.getValue())) {
        warnings.add(
            "-D"
                + PROPERTY_PREFIX
                + key
                + " is overridden by the argument "
                + key
                + "="
                + argument);
      }
    }
  }

  // Builds and scripts have tacit.* properties of their own, so only a near miss is reported.
  private void addProperty(String name, String value) {
    String key = name.substring(PROPERTY_PREFIX.length());
    Option option = findOption(key);
    if (option == null) {
      Option meant = Hints.nearMissOf(key);
      if (meant != null) {
        warnings.add(
            "-D"
                + name
                + " is not a setting; did you mean -D"
                + PROPERTY_PREFIX
                + meant.key()
                + "?");
      }
    } else if (!value.isEmpty()) {
      put(asProperties, option, value, "-D" + name);
    }
  }

  private static void put(Map<Option, String> values, Option option, String value, String name) {
    String canonical = option.canonical(value);
    if (canonical == null) {
      throw new BadArgumentException(
          "bad value '" + value + "' for " + name + "; valid: " + option.choices());
    }
    String earlier = values.put(option, canonical);
    if (earlier != null && !earlier.equals(canonical)) {
      throw new BadArgumentException(
          name + " is given twice, as '" + earlier + "' and '" + value + "'; keep one");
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
