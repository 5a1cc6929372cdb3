package org.vendor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A library that no row of the policy knows. */
public class Kit {
  public static class Tally {
    public int total;

    public synchronized void count(Runnable listener) {
      total++;
      listener.run();
    }
  }

  public static class Journal {
    private final Path file;
    public int entries;

    public Journal(Path file) {
      this.file = file;
    }

    public void append() throws IOException {
      Files.writeString(file, entries++ + "\n", StandardOpenOption.APPEND);
    }
  }

  public static class Page {
    private static final Queue<byte[]> FREE = new ConcurrentLinkedQueue<>();
    public byte[] bytes = new byte[8];

    public void close() {
      FREE.offer(bytes);
      bytes = null;
    }
  }
}
