package org.tacitstm.verification.explorer;

import java.io.Serializable;
import java.util.List;
import org.tacitstm.verification.explorer.Program.Transaction;

/** Runs a program's transactions on one fresh instance of the runtime, inside the sandbox. */
public interface Driver {
  /** Returns a thread's body, which reports through {@link Steps} and {@link Environment}. */
  Runnable thread(List<Transaction> transactions);

  /** Creates a driver for each execution. */
  interface Factory extends Serializable {
    Driver create(Variables variables, int attempts);
  }
}
