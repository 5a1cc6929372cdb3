package org.tacitstm.it.samples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.tacitstm.it.samples.Packaged.assertPrints;
import static org.tacitstm.it.samples.Packaged.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** The files that the word index is given. */
class WordFilesIT {
  @TempDir Path folder;

  private static Exit words(Object... arguments) {
    return Packaged.example(
        Jvm.on(Jdk.current()).agent(),
        Stream.concat(Stream.of("words"), Stream.of(arguments).map(Object::toString))
            .toArray(String[]::new));
  }

  @Test
  void byDefaultItReadsTheProjectsSources() {
    assertPrints(words("--find", "BoundedQueue").assertQuietSuccess(), "BoundedQueue.java:");
  }

  @Test
  void encodingsAndLineEndingsDoNotMatterAndNoFileCountsTwice() throws IOException {
    Path notes = Files.createDirectory(folder.resolve("my notes"));
    Path windows = Files.writeString(notes.resolve("a.txt"), "\uFEFFCafé\r\n\r\ntea\r\n");
    Files.writeString(notes.resolve("b.txt"), "\uFEFFcafé", UTF_16LE);
    Files.writeString(notes.resolve("c.txt"), "CAFÉ", ISO_8859_1);
    Files.writeString(notes.resolve("d.txt"), "cafe\u0301");
    Path damaged = Files.writeString(notes.resolve("e.txt"), "café");
    Files.write(damaged, new byte[] {(byte) 0xFF}, StandardOpenOption.APPEND);
    Files.write(notes.resolve("picture"), new byte[] {1, 0, 2});

    assertPrints(
        words(folder, windows, "--find", "Tea").assertQuietSuccess(),
        "6 words, 2 of them distinct, in 5 files",
        "not text: 1",
        "a.txt:3");
  }

  @Test
  void aMissingFileIsNamed() {
    assertRefused(words(folder.resolve("absent.txt")), "absent.txt: no such file or folder");
  }

  @Test
  void anUnreadableFileInAFolderIsNamed() throws IOException {
    Path loop = folder.resolve("loop.txt");
    Files.createSymbolicLink(loop, loop);

    assertRefused(words(folder), "cannot read " + loop);
  }

  @Test
  void aBinaryFileIsRefused() {
    assertRefused(words(Jvm.agentJar()), "tacit-agent.jar: not a text file");
  }

  @Test
  void anEmptyFolderIsRefused() {
    assertRefused(words(folder), "there is no text file in");
  }
}
