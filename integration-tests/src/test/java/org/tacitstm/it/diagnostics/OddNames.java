package org.tacitstm.it.diagnostics;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.tacitstm.annotation.Atomic;

/** Runs {@link Shop}, and a conflict and an effect in a class whose names look like markup. */
final class OddNames {
  int placeholder;

  public static void main(String[] arguments) {
    Shop.main(arguments);
    OddNames shared = new OddNames();
    Rival.stage(shared::increment, shared::increment);
    shared.print();
  }

  @Atomic
  void increment() {
    int next = placeholder + 1;
    Rival.strike();
    placeholder = next;
  }

  @Atomic
  void print() {
    System.out.println(placeholder);
  }

  /** Writes a copy of this class under a class-path root, with names that Java would not allow. */
  static void copyTo(Path root, String fieldName, String sourceFile) throws IOException {
    String type = OddNames.class.getSimpleName();
    String bytes;
    try (InputStream in = OddNames.class.getResourceAsStream(type + ".class")) {
      bytes = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
    }
    Path copy = root.resolve(OddNames.class.getName().replace('.', '/') + ".class");
    Files.createDirectories(copy.getParent());
    Files.writeString(
        copy,
        bytes
            .replace(constant("placeholder"), constant(fieldName))
            .replace(constant(type + ".java"), constant(sourceFile)),
        StandardCharsets.ISO_8859_1);
  }

  private static String constant(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new DataOutputStream(bytes).writeUTF(text);
    return bytes.toString(StandardCharsets.ISO_8859_1);
  }
}
