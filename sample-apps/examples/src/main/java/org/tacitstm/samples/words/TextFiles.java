package org.tacitstm.samples.words;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.tacitstm.samples.support.UsageException;

/** Reads files and folders into lines. A file that is reached twice is read once. */
final class TextFiles {
  private static final long LARGEST_FILE = 256L << 20;
  private static final int LAST_ASCII = 0x7F;
  private static final int BYTE_ORDER_MARK = 0xFEFF;

  /** What a decoder puts in the place of bytes that make no character. */
  private static final int REPLACEMENT = 0xFFFD;

  final List<Line> lines = new ArrayList<>();
  int filesRead;
  int filesSkipped;

  private final Set<Path> visited = new HashSet<>();
  private final Predicate<Path> wanted;

  /** Hidden entries of a folder, and those that are not wanted, are passed over. */
  TextFiles(Predicate<Path> wanted) {
    this.wanted = wanted;
  }

  void readNamed(Path path) {
    if (!read(path)) {
      throw new UsageException("cannot read " + path + ": not a text file");
    }
  }

  /** Returns false for what is neither text nor a folder. */
  private boolean read(Path path) {
    try {
      if (!visited.add(path.toRealPath())) {
        return true;
      }
      if (Files.isDirectory(path)) {
        readFolder(path);
        return true;
      }
      return Files.isRegularFile(path) && readFile(path);
    } catch (IOException failure) {
      throw UsageException.cannot("read", path, failure);
    }
  }

  private void readFolder(Path folder) throws IOException {
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.filter(wanted).sorted().toList();
    }
    for (Path entry : entries) {
      if (!entry.getFileName().toString().startsWith(".") && !read(entry)) {
        filesSkipped++;
      }
    }
  }

  private boolean readFile(Path file) throws IOException {
    if (Files.size(file) > LARGEST_FILE) {
      throw new IOException("larger than " + (LARGEST_FILE >> 20) + " MB");
    }
    String text = decode(Files.readAllBytes(file));
    if (text.indexOf('\0') >= 0) {
      return false;
    }
    int number = 0;
    for (String line : text.lines().toList()) {
      lines.add(Line.of(file, ++number, line));
    }
    filesRead++;
    return true;
  }

  /** Takes UTF-16 by its byte order mark, then UTF-8, then what older Windows programs save. */
  private static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    if (mark == BYTE_ORDER_MARK || mark == 0xFFFE) {
      return new String(bytes, UTF_16);
    }
    String asUtf8 = new String(bytes, UTF_8);
    return isMostlySound(asUtf8) ? asUtf8 : new String(bytes, Charset.forName("windows-1252"));
  }

  /** Other encodings seldom form a UTF-8 sequence by chance, so a few stray bytes are outvoted. */
  private static boolean isMostlySound(String decoded) {
    long stray = decoded.chars().filter(character -> character == REPLACEMENT).count();
    long sound = decoded.codePoints().filter(character -> character > LAST_ASCII).count() - stray;
    return sound >= stray || decoded.charAt(0) == BYTE_ORDER_MARK;
  }
}
