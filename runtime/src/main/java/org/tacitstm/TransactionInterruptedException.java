package org.tacitstm;

/**
 * A thread was interrupted while it waited in {@link Stm#retry()}. The transaction has been undone,
 * and the thread's interrupt flag is still set.
 */
public final class TransactionInterruptedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TransactionInterruptedException() {
    super("The transaction was undone because its thread was interrupted in Stm.retry");
  }
}
