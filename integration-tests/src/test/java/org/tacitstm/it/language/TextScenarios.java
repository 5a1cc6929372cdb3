package org.tacitstm.it.language;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.tacitstm.it.language.Case.changes;
import static org.tacitstm.it.language.Case.seesWrites;
import static org.tacitstm.it.support.Transactions.assertRightEvenIfIrrevocable;
import static org.tacitstm.it.support.Transactions.assertTransparent;
import static org.tacitstm.it.support.Transactions.committed;
import static org.tacitstm.it.support.Transactions.rolledBack;

import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.text.DecimalFormat;
import java.text.MessageFormat;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.BitSet;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.tacitstm.Stm;
import org.tacitstm.it.support.Box;
import org.tacitstm.it.support.Transactions.Code;

/** The JDK's text classes, which read and write arrays behind intrinsics and native code. */
@SuppressWarnings("JavaUtilDate") // Users write such code.
class TextScenarios {
  private static DynamicTest fromChars(String name, Code<char[]> look) {
    return seesWrites(name, () -> "abcd".toCharArray(), chars -> chars[1] = '€', look);
  }

  private static DynamicTest fromBytes(String name, Code<byte[]> look) {
    return seesWrites(name, () -> "abcd".getBytes(UTF_8), bytes -> bytes[1] = 'X', look);
  }

  @TestFactory
  Stream<DynamicTest> readsASharedArray() {
    return Stream.of(
        fromChars("new String", String::new),
        fromChars("new String of a range", chars -> new String(chars, 1, 2)),
        fromChars("valueOf", chars -> String.valueOf(chars) + String.copyValueOf(chars, 1, 1)),
        fromChars("append", chars -> new StringBuilder("é").append(chars).insert(0, chars)),
        fromChars("codePointAt", chars -> Character.codePointAt(chars, 1)),
        fromChars("CharBuffer", chars -> CharBuffer.wrap(chars).toString()),
        fromChars("an encoder", chars -> UTF_8.encode(CharBuffer.wrap(chars)).remaining()),
        seesWrites("BigDecimal", () -> "1.5".toCharArray(), c -> c[0] = '7', BigDecimal::new),
        seesWrites(
            "code points", () -> new int[] {'a'}, p -> p[0] = 0x1F600, p -> new String(p, 0, 1)),
        fromBytes("UTF-8", bytes -> new String(bytes, UTF_8)),
        fromBytes("Latin-1", bytes -> new String(bytes, 1, 2, ISO_8859_1)),
        fromBytes("UTF-16", bytes -> new String(bytes, UTF_16)),
        fromBytes("BigInteger", BigInteger::new),
        fromBytes("Base64", Base64.getEncoder()::encodeToString),
        fromBytes("decoding Base64", Base64.getDecoder()::decode),
        fromBytes("HexFormat", HexFormat.of()::formatHex),
        fromBytes("ByteBuffer", bytes -> ByteBuffer.wrap(bytes).getInt()),
        fromBytes("BitSet", BitSet::valueOf),
        fromBytes("a stream", bytes -> new ByteArrayInputStream(bytes).readAllBytes()));
  }

  @TestFactory
  Stream<DynamicTest> writesASharedArray() {
    return Stream.of(
        changes("getChars", () -> new char[4], chars -> "a€".getChars(0, 2, chars, 1)),
        changes(
            "a builder's getChars",
            () -> new char[4],
            c -> new StringBuilder("ab").getChars(0, 2, c, 1)),
        changes(
            "toChars",
            () -> new char[2],
            chars -> assertEquals(2, Character.toChars(0x1F600, chars, 0))),
        changes(
            "Base64", () -> new byte[4], bytes -> Base64.getEncoder().encode(new byte[3], bytes)),
        changes("Random", () -> new byte[9], bytes -> new Random(1).nextBytes(bytes)),
        changes(
            "ByteBuffer",
            () -> new byte[24],
            bytes ->
                ByteBuffer.wrap(bytes)
                    .put((byte) 1)
                    .putLong(-2)
                    .putShort((short) 3)
                    .put(new byte[] {4})),
        seesWrites(
            "each width in a ByteBuffer",
            () -> new byte[2400],
            bytes -> {
              ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
              for (int i = 0; i < 80; i++) {
                buffer.putDouble(-i).putFloat(-i).putInt(-i).putChar('\uFFFE').putShort((short) -i);
                buffer.putLong(Long.MIN_VALUE + i).put((byte) -i);
              }
            },
            bytes -> {
              ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
              List<Object> values = new ArrayList<>();
              for (int i = 0; i < 80; i++) {
                values.addAll(List.of(buffer.getDouble(), buffer.getFloat(), buffer.getInt()));
                values.addAll(List.of(buffer.getChar(), buffer.getShort(), buffer.getLong()));
                values.add(buffer.get());
              }
              return values;
            }),
        changes(
            "one buffer into another",
            () -> new byte[40],
            bytes -> ByteBuffer.wrap(bytes).put(UTF_8.encode("é".repeat(15)))),
        changes(
            "overlapping buffers",
            () -> "abcdefghijklmnopqrstuvwxyz".getBytes(UTF_8),
            bytes -> ByteBuffer.wrap(bytes, 1, 25).put(ByteBuffer.wrap(bytes, 0, 25))),
        changes(
            "swapped in bulk",
            () -> new byte[80],
            bytes -> ByteBuffer.wrap(bytes).asLongBuffer().put(LongStream.range(-5, 5).toArray())),
        changes(
            "a view of a ByteBuffer",
            () -> new byte[8],
            bytes -> ByteBuffer.wrap(bytes).asIntBuffer().put(1, 7)));
  }

  @Test
  void aCopyThroughNativeMemoryIsUndoneOnTheHeap() {
    assertRightEvenIfIrrevocable(
        () -> new byte[32],
        bytes -> {
          bytes[0] = 7;
          return ByteBuffer.allocateDirect(32).put(bytes).flip().get(bytes, 1, 31).position();
        });
  }

  @Test
  void aDigestSeesTheTransactionsWrites() {
    assertRightEvenIfIrrevocable(
        () -> new byte[100],
        bytes -> {
          bytes[70] = 1;
          CRC32 checksum = new CRC32();
          checksum.update(bytes);
          return new Object[] {
            checksum.getValue(), MessageDigest.getInstance("SHA-256").digest(bytes)
          };
        });
  }

  @Test
  void anArrayThatTheJdkMadeInsideIsSeenByTheJdk() {
    assertTransparent(
        Box::new,
        box -> {
          char[] chars = "abc".toCharArray();
          byte[] bytes = "abc".getBytes(UTF_8);
          String[] parts = "c,b,a".split(",", -1);
          chars[0] = 'X';
          bytes[0] = 'Y';
          Arrays.sort(parts);
          return new String(chars) + new String(bytes, UTF_8) + String.join("", parts);
        });
  }

  private static DynamicTest builds(String name, Consumer<StringBuilder> change) {
    return changes(name, () -> new StringBuilder("shared"), change);
  }

  @TestFactory
  Stream<DynamicTest> aSharedStringBuilder() {
    return Stream.of(
        builds(
            "every append",
            t -> t.append(-12).append(1L << 40).append(true).append('c').append((Object) null)),
        builds("floating point", text -> text.append(1.5).append(2.5e-9f)),
        builds("growing", text -> text.append("long ".repeat(20))),
        builds(
            "inflating",
            text -> text.append('€').append(-7).append("é").append(false).appendCodePoint(0x1F600)),
        builds(
            "itself",
            text -> text.append('!').append(text).append(text, 1, 3).insert(0, text.substring(4))),
        builds(
            "editing",
            t ->
                t.insert(2, "€x")
                    .deleteCharAt(0)
                    .replace(1, 2, "long")
                    .reverse()
                    .setCharAt(0, 'é')),
        builds(
            "resizing",
            text -> {
              text.setLength(2);
              text.setLength(4);
              text.trimToSize();
            }));
  }

  /** Alternates calls that run as written on a new builder with calls that need its twins. */
  private static String edit(StringBuilder text, char[] shared) {
    shared[0]++;
    text.append("long ".repeat(9)).append(shared).append(7).insert(0, shared).setCharAt(1, '€');
    text.append(shared, 0, 1)
        .append((Object) 2.5)
        .append(new char[] {'x'})
        .append(List.of(text.length()));
    text.trimToSize();
    text.insert(3, shared).reverse().setLength(text.length() - 1);
    return text.substring(1) + text.charAt(0) + text.indexOf("7") + text.chars().sum();
  }

  @TestFactory
  @SuppressWarnings("JdkObsolete") // Programs still use StringBuffer.
  Stream<DynamicTest> buildsInABuilderOfItsOwn() {
    return Stream.of(
        fromChars("beside its twins", chars -> edit(new StringBuilder(), chars)),
        fromChars(
            "from a shared sequence",
            chars -> edit(new StringBuilder(CharBuffer.wrap(chars)), chars)),
        fromChars(
            "a StringBuffer",
            chars ->
                new StringBuffer("a").append("b".repeat(40)).append(chars).append(1).reverse()));
  }

  @Test
  void aNestedRollbackRestoresTheOuterScopesBuilder() {
    char[] shared = {'a', 'b'};
    String result =
        Stm.atomic(
            () -> {
              StringBuilder text = new StringBuilder("outer ").append("grown ".repeat(9));
              rolledBack(() -> text.append('!').setCharAt(0, 'X'));
              rolledBack(() -> edit(text, shared));
              Stm.atomic(() -> text.append("inner ".repeat(30)));
              rolledBack(() -> text.reverse());
              text.append("end".repeat(200));
              rolledBack(() -> text.delete(0, 4));
              return text.toString();
            });
    assertEquals("outer " + "grown ".repeat(9) + "inner ".repeat(30) + "end".repeat(200), result);
  }

  @Test
  void anExceptionCarriesANewBuilderOutIntact() {
    class Carrier extends RuntimeException {
      private static final long serialVersionUID = 1L;

      final StringBuilder text = new StringBuilder();
    }
    Carrier thrown =
        assertThrows(
            Carrier.class,
            () ->
                committed(
                    () -> {
                      Carrier carrier = new Carrier();
                      carrier.text.append("grown ".repeat(9));
                      Stm.atomic(() -> carrier.text.setCharAt(0, 'G'));
                      throw carrier;
                    }));
    assertEquals("Grown " + "grown ".repeat(8), thrown.text.toString());
  }

  private static DynamicTest fromBuilder(String name, Code<StringBuilder> look) {
    return seesWrites(name, () -> new StringBuilder("1"), text -> text.append("23"), look);
  }

  @TestFactory
  Stream<DynamicTest> readsASharedObject() {
    return Stream.of(
        fromBuilder("new String", String::new),
        fromBuilder("valueOf", text -> String.valueOf(text) + Objects.toString(text)),
        fromBuilder("contentEquals", "123"::contentEquals),
        fromBuilder("contains", "12"::contains),
        fromBuilder("replace", text -> "a123".replace(text, "b") + "a".replace("a", text)),
        fromBuilder("join", text -> String.join(text, text, "a") + String.join("", List.of(text))),
        fromBuilder("StringJoiner", text -> new StringJoiner(text).add(text).add("a").toString()),
        fromBuilder("format", text -> String.format("%5s", text) + "%s".formatted(List.of(text))),
        fromBuilder("parseInt", text -> Integer.parseInt(text, 0, text.length(), 10)),
        fromBuilder(
            "a regular expression",
            text -> Pattern.compile("\\d").matcher(text).replaceAll("<$0>")),
        fromBuilder("Pattern.matches", text -> Pattern.matches("\\d{3}", text)),
        fromBuilder(
            "searching",
            text -> text.indexOf("3") + " " + text.lastIndexOf("2") + text.chars().sum()),
        fromBuilder("comparing", text -> text.compareTo(new StringBuilder("123"))),
        fromBuilder("transform", text -> "a".transform(text::append).toString()),
        fromBuilder("an assertion's message", text -> new AssertionError(text).getMessage()),
        fromBuilder("MessageFormat", text -> MessageFormat.format("<{0}>", text)),
        seesWrites(
            "parsing a date",
            () -> new StringBuilder("2020-01-01"),
            text -> text.setCharAt(9, '7'),
            LocalDate::parse),
        seesWrites(
            "an array of arguments",
            () -> new String[] {"old"},
            array -> array[0] = "new",
            array ->
                String.format("%s", (Object[]) array)
                    + String.join("", array)
                    + Path.of("", array)),
        seesWrites(
            "a Number", Quantity::new, q -> q.amount = 7, q -> new DecimalFormat("0.0").format(q)),
        seesWrites(
            "a cause's message",
            Complaint::new,
            c -> c.count++,
            c -> new RuntimeException(c).getMessage()),
        seesWrites("a Date", () -> new Date(0), date -> date.setTime(1000), Date::toInstant));
  }

  static final class Quantity extends Number {
    private static final long serialVersionUID = 1L;

    int amount;

    @Override
    public int intValue() {
      return amount;
    }

    @Override
    public long longValue() {
      return amount;
    }

    @Override
    public float floatValue() {
      return (float) amount;
    }

    @Override
    public double doubleValue() {
      return amount;
    }

    @Override
    public String toString() {
      return "Quantity " + amount;
    }
  }

  static final class Complaint extends Exception {
    private static final long serialVersionUID = 1L;

    int count;

    @Override
    public String getMessage() {
      return "complaint " + count;
    }
  }
}
