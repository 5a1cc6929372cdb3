package org.tacitstm;

import java.time.Duration;

/** A transaction waited in {@link Stm#retry(Duration)} for too long, and has been undone. */
public final class TransactionTimeoutException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TransactionTimeoutException(Duration timeout) {
    super("The transaction was undone after waiting for " + timeout + " in Stm.retry");
  }
}
