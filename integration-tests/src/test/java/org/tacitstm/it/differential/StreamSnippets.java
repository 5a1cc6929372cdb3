package org.tacitstm.it.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.tacitstm.it.differential.Differential.tests;
import static org.tacitstm.it.differential.Snippet.doing;
import static org.tacitstm.it.differential.Snippet.local;
import static org.tacitstm.it.differential.Snippet.on;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.LineNumberReader;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import java.io.StreamTokenizer;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Scanner;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import java.util.zip.Checksum;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import javax.crypto.Cipher;
import javax.crypto.CipherInputStream;
import javax.crypto.Mac;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Streams, buffers and digests, in memory and over files. */
@SuppressWarnings("JavaUtilDate") // Users write such code.
class StreamSnippets {
  @TempDir static Path folder;

  /** A wrapper, and the way to see what has reached the stream beneath it. */
  private record Wrapped<W extends Flushable>(W wrapper, Callable<?> contents) {
    Object flushed() throws Exception {
      wrapper.flush();
      return contents.call();
    }
  }

  /** An application's own writer. */
  private static final class Transcript extends Writer {
    private final StringBuilder text = new StringBuilder();

    @Override
    public void write(char[] chars, int from, int count) {
      text.append(chars, from, count);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}

    @Override
    public String toString() {
      return text.toString();
    }
  }

  private interface Wrapping<W> {
    W around(OutputStream stream) throws IOException;
  }

  private static <W extends Flushable> Wrapped<W> overBytes(Wrapping<W> wrapping)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    return new Wrapped<>(wrapping.around(bytes), bytes::toByteArray);
  }

  private static <W extends Flushable> Wrapped<W> overAFile(Wrapping<W> wrapping)
      throws IOException {
    Path file = file("");
    return new Wrapped<>(
        wrapping.around(Files.newOutputStream(file)), () -> Files.readString(file));
  }

  private static Path file(String contents) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "", ""), contents);
  }

  private static InputStream bytes(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  private static String nextLine(BufferedReader reader) throws IOException {
    reader.mark(100);
    String line = reader.readLine();
    reader.reset();
    return line;
  }

  private static List<Object> shown(ByteBuffer buffer) {
    byte[] all = new byte[buffer.capacity()];
    buffer.duplicate().clear().get(all);
    return List.of(buffer.position(), buffer.limit(), Arrays.toString(all));
  }

  private static ByteBuffer direct() {
    return ByteBuffer.allocateDirect(8).put(new byte[] {1, 2, 3, 4}).flip();
  }

  @TestFactory
  Stream<DynamicTest> sharedStreamsInMemory() {
    return tests(
        on(
                "a channel over shared bytes",
                ByteArrayOutputStream::new,
                bytes -> Channels.newChannel(bytes).write(ByteBuffer.wrap(new byte[] {65})))
            .irrevocable(),
        doing(
                "a new wrapper of shared bytes",
                ByteArrayOutputStream::new,
                bytes -> new DataOutputStream(bytes).writeUTF("entry"))
            .seenAs(ByteArrayOutputStream::toByteArray)
            .irrevocable(),
        doing("data", () -> overBytes(DataOutputStream::new), out -> out.wrapper().writeLong(7))
            .seenAs(Wrapped::flushed)
            .irrevocable(),
        doing(
                "a small buffer",
                () -> overBytes(bytes -> new BufferedOutputStream(bytes, 2)),
                out -> out.wrapper().write(new byte[] {1, 2, 3}))
            .seenAs(Wrapped::flushed)
            .irrevocable(),
        doing(
                "a print stream",
                () -> overBytes(bytes -> new PrintStream(bytes, true, UTF_8)),
                out -> out.wrapper().printf("%d é%n", 1))
            .seenAs(Wrapped::flushed)
            .irrevocable(),
        doing(
                "an encoding writer",
                () -> overBytes(bytes -> new BufferedWriter(new OutputStreamWriter(bytes, UTF_8))),
                out -> out.wrapper().append("é").flush())
            .seenAs(Wrapped::flushed)
            .irrevocable(),
        doing(
                "Base64",
                () -> overBytes(Base64.getEncoder()::wrap),
                out -> out.wrapper().write(new byte[4]))
            .seenAs(Wrapped::flushed)
            .irrevocable(),
        doing("a string writer", StringWriter::new, text -> new PrintWriter(text).println(1))
            .irrevocable(),
        doing(
                "a user's writer",
                () -> {
                  Transcript transcript = new Transcript();
                  return new Wrapped<>(new PrintWriter(transcript), transcript::toString);
                },
                out -> out.wrapper().print("line"))
            .seenAs(Wrapped::flushed)
            .irrevocable(),
        on(
                "reading data",
                () -> new DataInputStream(new BufferedInputStream(bytes("12345678"))),
                DataInputStream::readInt)
            .seenAs(InputStream::available)
            .irrevocable(),
        on(
                "reading lines",
                () -> new BufferedReader(new InputStreamReader(bytes("a\nb\nc"), UTF_8)),
                BufferedReader::readLine)
            .seenAs(StreamSnippets::nextLine)
            .irrevocable(),
        on("a scanner", () -> new Scanner("1 2 3"), Scanner::nextInt)
            .seenAs(scanner -> scanner.hasNext("1"))
            .irrevocable(),
        on("filling a shared array", () -> new byte[2], array -> bytes("ab").read(array)),
        doing(
                "compressing",
                () -> overBytes(bytes -> new GZIPOutputStream(bytes, true)),
                out -> out.wrapper().write(new byte[9]))
            .seenAs(Wrapped::flushed)
            .kept("OutputStream.write"),
        doing(
                "serializing",
                () -> overBytes(ObjectOutputStream::new),
                out -> out.wrapper().writeObject(1))
            .seenAs(Wrapped::flushed)
            .irrevocable());
  }

  @TestFactory
  Stream<DynamicTest> localStreams() {
    return tests(
        on(
            "serializing shared data",
            () -> new TreeMap<>(Map.of("a", new Date(0))),
            map -> {
              map.put("b", new Date(1));
              ByteArrayOutputStream bytes = new ByteArrayOutputStream();
              try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
                out.writeObject(
                    new Object[] {map, new int[2], 1.5, LocalDate.EPOCH, TimeUnit.DAYS});
              }
              return bytes.toByteArray();
            }),
        local(
            "a manifest",
            () -> new Manifest(bytes("Name-Of: value\n")).getMainAttributes().getValue("Name-Of")),
        local(
            "storing properties",
            () -> {
              StringWriter text = new StringWriter();
              new Properties().store(text, "comment");
              return text.toString().lines().findFirst();
            }),
        local("a URL", () -> URI.create("https://example.org/a?b").toURL().getQuery()),
        local(
            "a stack trace as text",
            () -> {
              StringWriter text = new StringWriter();
              new IOException("failed").printStackTrace(new PrintWriter(text));
              return text.toString().lines().findFirst();
            }),
        local(
            "a print stream",
            () -> {
              ByteArrayOutputStream bytes = new ByteArrayOutputStream();
              try (PrintStream out = new PrintStream(bytes, false, UTF_8)) {
                out.println(1.5);
              }
              return bytes.toString(UTF_8);
            }),
        local("lines", () -> new BufferedReader(new StringReader("a\nb")).lines().toList()),
        local(
            "a scanner of bytes",
            () -> {
              Scanner scanner = new Scanner(bytes("1.5 true\nrest"), UTF_8).useLocale(Locale.US);
              return scanner.nextDouble()
                  + " "
                  + scanner.nextBoolean()
                  + scanner.nextLine()
                  + scanner.tokens().toList();
            }),
        local(
            "a tokenizer",
            () ->
                new StreamTokenizer(new LineNumberReader(new StringReader("word 1"))).nextToken()),
        local(
            "a sequence",
            () ->
                new PushbackInputStream(new SequenceInputStream(bytes("a"), bytes("b")))
                    .readAllBytes()),
        local("nowhere", () -> bytes("abc").transferTo(OutputStream.nullOutputStream())),
        on(
            "gzip and back",
            () -> new byte[30],
            data -> {
              data[3]++;
              ByteArrayOutputStream packed = new ByteArrayOutputStream();
              try (OutputStream out = new GZIPOutputStream(packed)) {
                out.write(data, 2, 20);
              }
              return new GZIPInputStream(new ByteArrayInputStream(packed.toByteArray()))
                  .readAllBytes();
            }),
        local(
            "a zip archive",
            () -> {
              ByteArrayOutputStream packed = new ByteArrayOutputStream();
              try (ZipOutputStream out = new ZipOutputStream(packed)) {
                out.putNextEntry(new ZipEntry("name"));
                out.write(1);
              }
              ZipInputStream in =
                  new ZipInputStream(new ByteArrayInputStream(packed.toByteArray()));
              return in.getNextEntry().getName() + in.read();
            }),
        local(
            "names of files",
            () ->
                new File(new File("a"), "b.txt").toPath().resolveSibling("c").toFile().getName()
                    + Path.of("a", "b").iterator().next()));
  }

  @TestFactory
  Stream<DynamicTest> files() {
    return tests(
        doing(
                "reading into a shared heap buffer",
                () -> ByteBuffer.allocate(4).put((byte) 9),
                buffer -> {
                  try (FileChannel channel = FileChannel.open(file("ab"))) {
                    channel.read(new ByteBuffer[] {buffer});
                    buffer.flip();
                  }
                })
            .seenAs(StreamSnippets::shown)
            .irrevocable(),
        on(
                "writing out a shared direct buffer",
                StreamSnippets::direct,
                buffer -> {
                  try (FileChannel channel = FileChannel.open(file(""), StandardOpenOption.WRITE)) {
                    return channel.write(buffer);
                  }
                })
            .kept("FileChannelImpl.write"),
        doing(
                "a buffered writer",
                () -> overAFile(file -> new BufferedWriter(new OutputStreamWriter(file, UTF_8))),
                out -> out.wrapper().write("line"))
            .seenAs(Wrapped::flushed)
            .output(),
        doing(
                "a print stream",
                () -> overAFile(file -> new PrintStream(file, false, UTF_8)),
                out -> out.wrapper().print(1))
            .seenAs(Wrapped::flushed)
            .output(),
        doing(
                "a new wrapper of a shared buffer",
                () -> overAFile(BufferedOutputStream::new),
                out -> new DataOutputStream(out.wrapper()).writeBytes("ab"))
            .seenAs(Wrapped::flushed)
            .output(),
        doing(
                "appending",
                () -> file(""),
                file -> Files.writeString(file, "x", StandardOpenOption.APPEND))
            .seenAs(Files::readString)
            .output(),
        on(
                "reading lines",
                () -> Files.newBufferedReader(file("a\nb\nc")),
                BufferedReader::readLine)
            .seenAs(StreamSnippets::nextLine)
            .output(),
        on(
                "reading into a new array",
                () -> new FileInputStream(file("abcd").toFile()),
                in -> in.read(new byte[2]))
            .seenAs(InputStream::available)
            .output(),
        on(
                "reading into a shared array",
                () -> new byte[2],
                array -> {
                  try (InputStream in = new FileInputStream(file("ab").toFile())) {
                    return in.read(array);
                  }
                })
            .kept("FileInputStream.read"),
        on(
                "copying into shared bytes",
                ByteArrayOutputStream::new,
                bytes -> Files.copy(file("ab"), bytes))
            .kept("Files.copy"),
        on(
                "writing out a shared buffer",
                () -> ByteBuffer.wrap(new byte[3]),
                buffer -> {
                  try (FileChannel channel = FileChannel.open(file(""), StandardOpenOption.WRITE)) {
                    return channel.write(buffer);
                  }
                })
            .irrevocable());
  }

  @TestFactory
  Stream<DynamicTest> buffers() {
    return tests(
        doing(
                "a heap buffer",
                () -> ByteBuffer.allocate(32),
                buffer -> buffer.putLong(7).putShort((short) 1))
            .seenAs(StreamSnippets::shown),
        doing(
                "a heap buffer's view",
                () -> ByteBuffer.allocate(8),
                buffer -> buffer.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().put(new int[] {1, 2}))
            .seenAs(StreamSnippets::shown),
        on(
                "encoding into a heap buffer",
                () -> ByteBuffer.allocate(8),
                buffer -> UTF_8.newEncoder().encode(CharBuffer.wrap("é"), buffer, true))
            .seenAs(StreamSnippets::shown),
        doing(
                "compacting a direct buffer",
                StreamSnippets::direct,
                buffer -> buffer.position(1).compact().flip())
            .seenAs(StreamSnippets::shown)
            .kept("Buffer.position"),
        on("reading on in a direct buffer", StreamSnippets::direct, ByteBuffer::getShort)
            .seenAs(StreamSnippets::shown)
            .kept("getShort"),
        doing(
                "a direct buffer's slice",
                StreamSnippets::direct,
                buffer -> buffer.slice().asShortBuffer().put((short) 9))
            .seenAs(StreamSnippets::shown)
            .kept("ShortBuffer"),
        on(
                "peeking into a direct buffer",
                StreamSnippets::direct,
                buffer -> buffer.get(1) + buffer.remaining())
            .seenAs(StreamSnippets::shown),
        local("a local direct buffer", () -> direct().getInt()));
  }

  @TestFactory
  Stream<DynamicTest> digests() {
    SecretKeySpec key = new SecretKeySpec(new byte[16], "AES");
    return tests(
        local("SHA-256", () -> MessageDigest.getInstance("SHA-256").digest("text".getBytes(UTF_8))),
        on(
            "a digest of a shared array",
            () -> new byte[20],
            array -> {
              array[0]++;
              MessageDigest digest = MessageDigest.getInstance("MD5");
              digest.update(array);
              digest.update(ByteBuffer.allocate(4));
              return digest.digest(array, 2, 16);
            }),
        local(
            "a digesting stream",
            () -> {
              DigestInputStream in =
                  new DigestInputStream(bytes("abc"), MessageDigest.getInstance("SHA-1"));
              return in.readAllBytes().length
                  + HexFormat.of().formatHex(in.getMessageDigest().digest());
            }),
        on(
            "a checksum of a shared array",
            () -> new byte[4],
            array -> {
              array[1]++;
              Checksum checksum = new CRC32();
              checksum.update(array);
              return checksum.getValue();
            }),
        local(
            "an HMAC",
            () -> {
              Mac mac = Mac.getInstance("HmacSHA256");
              mac.init(new SecretKeySpec(new byte[8], "HmacSHA256"));
              return mac.doFinal(new byte[3]);
            }),
        local(
            "a cipher",
            () -> {
              Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
              cipher.init(Cipher.ENCRYPT_MODE, key, new GCMParameterSpec(128, new byte[12]));
              return cipher.doFinal(new byte[3]);
            }),
        local(
            "an encrypting stream",
            () -> {
              Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
              cipher.init(Cipher.ENCRYPT_MODE, key, new IvParameterSpec(new byte[16]));
              return new CipherInputStream(bytes("text"), cipher).readAllBytes();
            }),
        local(
            "deriving a key",
            () ->
                SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(new char[] {'a'}, new byte[8], 2, 64))
                    .getEncoded()),
        local("a secure generator", () -> new SecureRandom().nextInt(1)),
        doing(
                "a checksum of a shared buffer",
                () -> ByteBuffer.allocate(4),
                buffer -> new CRC32().update(buffer))
            .irrevocable(),
        doing(
                "a shared digest",
                () -> MessageDigest.getInstance("SHA-256"),
                digest -> digest.update((byte) 1))
            .seenAs(digest -> ((MessageDigest) digest.clone()).digest())
            .kept("MessageDigest.update"),
        doing("a shared checksum", Adler32::new, checksum -> checksum.update(1))
            .seenAs(Checksum::getValue)
            .kept("Adler32.update"));
  }
}
