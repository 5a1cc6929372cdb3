package org.tacitstm.it.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.CodingErrorAction;
import java.text.BreakIterator;
import java.text.Collator;
import java.text.DateFormat;
import java.text.DateFormatSymbols;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.MessageFormat;
import java.text.Normalizer;
import java.text.NumberFormat;
import java.text.SimpleDateFormat;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.Enumeration;
import java.util.Formatter;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.ResourceBundle;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import java.util.TimeZone;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Strings, numbers and their formats. Each locale is used once, so that its caches are cold. */
@SuppressWarnings({"JdkObsolete", "JavaUtilDate", "StringSplitter"}) // Users write such code.
class TextSnippets {
  private static final Date DAY = new Date(1_579_000_000_000L);

  /** A bundle that counts its look-ups. */
  private static final class Texts extends ResourceBundle {
    final Map<String, String> texts = new HashMap<>(Map.of("key", "old"));
    int lookups;

    @Override
    protected Object handleGetObject(String key) {
      lookups++;
      return texts.get(key);
    }

    @Override
    public Enumeration<String> getKeys() {
      return Collections.enumeration(texts.keySet());
    }

    @Override
    public String toString() {
      return texts + " " + lookups;
    }
  }

  private static Locale locale(String tag) {
    return Locale.forLanguageTag(tag);
  }

  @TestFactory
  Stream<DynamicTest> strings() {
    return tests(
        on(
            "a builder",
            () -> new StringBuilder("ab"),
            text -> text.append(1.5).insert(0, '€').reverse()),
        on("a shared string buffer", StringBuffer::new, text -> text.append(7)).irrevocable(),
        on("a joiner", () -> new StringJoiner(",", "[", "]"), joiner -> joiner.add("a")),
        on("a tokenizer", () -> new StringTokenizer("a b c"), StringTokenizer::nextToken)
            .seenAs(StringTokenizer::countTokens),
        doing("getChars", () -> new char[3], chars -> "xy".getChars(0, 2, chars, 1)),
        on(
            "a string of shared bytes",
            () -> new byte[] {65, 66},
            bytes -> ++bytes[0] + new String(bytes, UTF_8)),
        on(
            "joining a list",
            () -> new ArrayList<>(List.of("a")),
            list -> list.add("b") + String.join("-", list)),
        on(
            "formatting a list",
            ArrayList<Integer>::new,
            list -> String.format(locale("hi-IN"), "%s %s %,.2f", list.add(1), list, 1234.5)),
        on(
            "a formatter",
            () -> new Formatter(new StringBuilder(), locale("de-CH")),
            out -> out.format("%,d %tB", 12345, LocalDate.of(2020, 3, 1))),
        on(
            "a matcher",
            () -> Pattern.compile("\\d+").matcher("1 22 333"),
            matcher -> matcher.find() + matcher.group()),
        on(
            "replacing with a function",
            () -> new int[1],
            count -> Pattern.compile("a").matcher("banana").replaceAll(match -> "" + ++count[0])),
        on(
            "Turkish case of a builder",
            () -> new StringBuilder("TITLE İ"),
            text -> text.append('I').toString().toLowerCase(locale("tr"))),
        on(
            "normalizing a builder",
            () -> new StringBuilder("é"),
            text -> Normalizer.normalize(text.append('ñ'), Normalizer.Form.NFD)),
        on(
            "a user's bundle",
            Texts::new,
            bundle -> bundle.texts.put("key", "new") + bundle.getString("key")),
        local(
            "named groups", () -> Pattern.compile("(?<n>b+)").matcher("abbc").replaceAll("<${n}>")),
        local(
            "splitting",
            () -> Pattern.compile(",").splitAsStream("a,b").toList() + "a b".split(" ")[1]),
        local("lines", () -> "a\n b".lines().map(String::strip).toList() + "x".repeat(3).indent(2)),
        local("a character's name", () -> Character.getName('ß') + Character.UnicodeScript.of('ж')),
        local("another charset", () -> new String("añb".getBytes("ISO-8859-15"), "windows-1252")),
        local(
            "a decoder",
            () ->
                UTF_8
                    .newDecoder()
                    .onMalformedInput(CodingErrorAction.REPLACE)
                    .decode(ByteBuffer.wrap(new byte[] {65, -1}))),
        local(
            "Base64",
            () -> Base64.getMimeDecoder().decode(Base64.getMimeEncoder().encode(new byte[70]))),
        local(
            "hexadecimal",
            () -> HexFormat.ofDelimiter(":").formatHex(HexFormat.of().parseHex("0aff"))),
        local("URL encoding", () -> URLDecoder.decode(URLEncoder.encode("a b&ü", UTF_8), UTF_8)),
        local("a URI", () -> URI.create("https://example.org/a/../b?q=1").normalize().resolve("c")),
        local("a UUID from a name", () -> UUID.nameUUIDFromBytes("name".getBytes(UTF_8))),
        local(
            "building a locale",
            () ->
                new Locale.Builder()
                    .setLanguage("sv")
                    .setRegion("FI")
                    .build()
                    .getDisplayName(locale("da"))),
        local(
            "a currency",
            () ->
                Currency.getInstance("NOK").getDisplayName(locale("nb"))
                    + Currency.getAvailableCurrencies().isEmpty()));
  }

  @TestFactory
  Stream<DynamicTest> numbers() {
    return tests(
        on(
            "a sum of decimals",
            () -> new BigDecimal[] {BigDecimal.ONE},
            sum -> sum[0] = sum[0].divide(new BigDecimal("7"), 60, RoundingMode.HALF_EVEN)),
        on(
            "a big integer of shared bytes",
            () -> new byte[200],
            bytes -> ++bytes[0] + new BigInteger(bytes).toString(7)),
        on(
            "a decimal of shared digits",
            () -> "12.5".toCharArray(),
            digits -> ++digits[0] + " " + new BigDecimal(digits).setScale(400)),
        on(
            "parsing a builder",
            () -> new StringBuilder("12"),
            text -> Integer.parseInt(text.append(3), 0, text.length(), 10)),
        local("a prime from a seed", () -> BigInteger.probablePrime(40, new Random(1))),
        local(
            "floating point as text",
            () -> Double.parseDouble("1e-3") + " " + Float.toHexString(2f)));
  }

  @TestFactory
  Stream<DynamicTest> formats() {
    return tests(
        local("a percentage", () -> NumberFormat.getPercentInstance(locale("fr-CA")).format(0.25)),
        local("money", () -> NumberFormat.getCurrencyInstance(locale("ja-JP")).format(1234)),
        local(
            "a compact number",
            () ->
                NumberFormat.getCompactNumberInstance(locale("es"), NumberFormat.Style.LONG)
                    .format(2_000_000)),
        local("parsing a number", () -> NumberFormat.getInstance(locale("it")).parse("1.234,5")),
        local(
            "a decimal pattern",
            () ->
                new DecimalFormat("#,##0.00", DecimalFormatSymbols.getInstance(locale("pl")))
                    .format(new BigDecimal("1234.567"))),
        local(
            "a message",
            () ->
                new MessageFormat(
                        "{0,number,integer} {1,date,long} {0,choice,0#none|1#some}", locale("nl"))
                    .format(new Object[] {1234, DAY})),
        local(
            "a date pattern",
            () -> new SimpleDateFormat("MMMM y zzzz", locale("en-GB")).format(DAY)),
        local(
            "parsing a date",
            () ->
                new SimpleDateFormat("d MMMM yyyy z", locale("pt"))
                    .parse("2 maio 2020 UTC")
                    .getTime()),
        local(
            "a date style",
            () ->
                DateFormat.getDateTimeInstance(DateFormat.LONG, DateFormat.SHORT, locale("fi"))
                    .format(DAY)),
        local("the names of months", () -> new DateFormatSymbols(locale("cs")).getMonths()),
        local(
            "collating",
            () -> Stream.of("z", "ä", "a").sorted(Collator.getInstance(locale("de"))).toList()),
        on(
                "a shared decimal format",
                () -> new DecimalFormat("0.0"),
                format -> {
                  format.setMinimumFractionDigits(format.getMinimumFractionDigits() + 1);
                  return format.format(1.23456);
                })
            .seenAs(DecimalFormat::toPattern)
            .irrevocable(),
        on(
                "a shared date format",
                () -> new SimpleDateFormat("HH:mm", locale("hu")),
                format -> {
                  format.setTimeZone(TimeZone.getTimeZone("Asia/Tokyo"));
                  return format.format(DAY);
                })
            .seenAs(format -> format.format(DAY)),
        on(
                "a shared iterator of letters",
                () -> over(BreakIterator.getCharacterInstance()),
                BreakIterator::next)
            .seenAs(BreakIterator::current),
        on(
                "a shared iterator of words",
                () -> over(BreakIterator.getWordInstance()),
                BreakIterator::next)
            .seenAs(BreakIterator::current),
        local("sentences", () -> over(BreakIterator.getSentenceInstance(locale("ro"))).next()));
  }

  private static BreakIterator over(BreakIterator iterator) {
    iterator.setText("One two three. Four.");
    return iterator;
  }
}
