package org.tacitstm.it.language;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.tacitstm.it.language.Case.harmless;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.text.NumberFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.Stm;

/** Calls that must not make a transaction irrevocable. */
@SuppressWarnings("JavaUtilDate") // Users write such code.
class HarmlessScenarios {
  private static final Pattern WORD = Pattern.compile("(?<word>\\p{L}+)");
  private static final Path FOLDER = Path.of("folder");
  private static final Logger LOG = Logger.getLogger("harmless");
  private static final System.Logger SYSTEM_LOG = System.getLogger("harmless");

  @TestFactory
  Stream<DynamicTest> text() {
    return Stream.of(
        harmless(
            "strings",
            () ->
                " Straße€ "
                    .strip()
                    .toUpperCase(Locale.ROOT)
                    .repeat(2)
                    .substring(1)
                    .intern()
                    .hashCode()),
        harmless(
            "splitting",
            () -> List.of("a b  c".split("\\s+", -1)) + "a-b".replaceAll("\\w", "$0$0")),
        harmless("lines", () -> "a\nb".indent(2).lines().map(String::trim).toList()),
        harmless(
            "characters",
            () -> "aÉ1".chars().filter(Character::isLetter).map(Character::toLowerCase).sum()),
        harmless(
            "format", () -> String.format("%05d %,.2f %x %b %-3s%n", 1, 1234.5, 255, true, 'c')),
        harmless(
            "a shared pattern",
            () -> WORD.matcher("one two").results().map(MatchResult::group).toList()),
        harmless(
            "a named charset",
            () -> new String("é".getBytes(Charset.forName("UTF-8")), ISO_8859_1)),
        harmless("ignoring case", () -> String.CASE_INSENSITIVE_ORDER.compare("a", "B")),
        harmless("a URI", () -> URI.create("scheme://host/a/../b?c").normalize().getPath()),
        harmless("a path", () -> Path.of("a").resolve("b").getFileName().toString()),
        harmless(
            "paths as keys", () -> Set.of(FOLDER, FOLDER.toString()).contains(Paths.get("folder"))),
        harmless("a UUID", () -> UUID.fromString(new UUID(1, 2).toString()).hashCode()),
        harmless("a StringWriter", () -> new StringWriter().append("text").toString()),
        harmless("a StringReader", () -> new StringReader("a").read()));
  }

  @TestFactory
  Stream<DynamicTest> numbers() {
    BigDecimal shared = new BigDecimal("12345678901234567890.125");
    return Stream.of(
        harmless(
            "Math",
            () -> Math.pow(2, 0.5) + StrictMath.sin(1) + Math.floorMod(-1, 3) + Math.log1p(1)),
        harmless(
            "boxing", () -> List.of(1000, 1000L, 1.5, 'é', (short) 999, (byte) 1, 1.5f).hashCode()),
        harmless(
            "parsing",
            () -> Double.parseDouble("1.25e3") + Long.parseLong("-7") + Long.toBinaryString(5)),
        harmless(
            "BigDecimal",
            () ->
                shared.multiply(shared).divide(BigDecimal.TEN, 2, RoundingMode.HALF_UP).toString()),
        harmless(
            "BigInteger",
            () -> BigInteger.TEN.pow(90).modPow(BigInteger.TWO, BigInteger.valueOf(97)).bitCount()),
        harmless(
            "a new Random",
            () -> new Random(1).nextInt(100) + new SplittableRandom(1).nextInt(100)),
        harmless("ThreadLocalRandom", () -> ThreadLocalRandom.current().nextInt(5, 9) >= 5),
        harmless("Math.random", () -> Math.random() < 1),
        harmless("NumberFormat", () -> NumberFormat.getInstance(Locale.US).format(1234.5)));
  }

  @TestFactory
  Stream<DynamicTest> time() {
    return Stream.of(
        harmless("clocks", () -> System.nanoTime() != 0 && System.currentTimeMillis() > 0),
        harmless(
            "now",
            () ->
                Instant.now().isAfter(Instant.EPOCH)
                    && LocalDateTime.now(ZoneId.systemDefault()).getYear() > 0),
        harmless(
            "arithmetic",
            () -> LocalDate.of(2020, 2, 29).plusYears(1).atStartOfDay().plus(Duration.ofHours(5))),
        harmless(
            "zones",
            () -> Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")).plusYears(60).toString()),
        harmless(
            "formatting",
            () -> DateTimeFormatter.ofPattern("d MMM uuuu", Locale.US).format(LocalDate.EPOCH)),
        harmless(
            "a Calendar",
            () -> new GregorianCalendar(2020, Calendar.MAY, 1).get(Calendar.DAY_OF_WEEK)),
        harmless("a Date", () -> new Date(0).toString()),
        harmless("TimeUnit", () -> TimeUnit.SECONDS.toMillis(2)));
  }

  @TestFactory
  Stream<DynamicTest> theRuntime() {
    Object object = new Object();
    WeakReference<Object> weak = new WeakReference<>(object);
    AtomicLong atomic = new AtomicLong(3);
    AtomicReference<String> reference = new AtomicReference<>("value");
    Map<String, Integer> concurrent = new ConcurrentHashMap<>(Map.of("key", 1));
    return Stream.of(
        harmless(
            "identity",
            () -> object.toString() + object.hashCode() + System.identityHashCode(object)),
        harmless(
            "classes",
            () -> String.class.cast("a").getClass().getName() + Number.class.isInstance(1)),
        harmless(
            "the thread",
            () -> Thread.currentThread().getName() + Thread.currentThread().isInterrupted()),
        harmless(
            "properties",
            () ->
                System.getProperty("java.version")
                    + System.lineSeparator()
                    + Boolean.getBoolean("none")),
        harmless(
            "an exception", () -> new UncheckedIOException(new IOException("cause")).toString()),
        harmless("a stack trace", () -> new Exception().getStackTrace().length > 0),
        harmless(
            "a weak reference",
            () -> weak.get() == object && new WeakReference<>(object).refersTo(object)),
        harmless("reading atomics", () -> atomic.get() + reference.get()),
        harmless("a new atomic", () -> new AtomicInteger(1).incrementAndGet()),
        harmless(
            "reading a concurrent map",
            () -> concurrent.get("key") + " " + concurrent.containsKey("none") + concurrent.size()),
        harmless("statistics", () -> Stm.statistics().commits() >= 0),
        harmless(
            "disabled log statements",
            () -> {
              LOG.fine("disabled");
              LOG.log(Level.FINE, "disabled {0}", object);
              LOG.finer(() -> "disabled");
              SYSTEM_LOG.log(System.Logger.Level.DEBUG, "disabled");
              return LOG.isLoggable(Level.FINE);
            }));
  }
}
