package org.tacitstm.jdbc.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a stream from the driver by one in memory. Reading the driver's own from a transaction
 * would track the driver's state, and an undo would then put it out of step with the database.
 */
final class Streams {
  /** All that a driver's stream held: a {@code byte[]} or a {@code String}. */
  private record Contents(Object all) {}

  private Streams() {}

  /** The driver's side, which runs as written. Returns any other result as it is. */
  static @Nullable Object drained(@Nullable Object result) throws IOException {
    if (result instanceof InputStream bytes) {
      try (bytes) {
        return new Contents(bytes.readAllBytes());
      }
    } else if (result instanceof Reader chars) {
      try (chars) {
        return new Contents(Arguments.read(chars, Integer.MAX_VALUE));
      }
    }
    return result;
  }

  /** The tracked side, so that the stream counts as the transaction's own. */
  static @Nullable Object forTransaction(@Nullable Object result) {
    if (result instanceof Contents contents) {
      return contents.all() instanceof byte[] bytes
          ? new ByteArrayInputStream(bytes)
          : new StringReader((String) contents.all());
    }
    return result;
  }
}
