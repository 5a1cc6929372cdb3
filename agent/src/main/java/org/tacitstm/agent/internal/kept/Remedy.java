package org.tacitstm.agent.internal.kept;

/** What a user can do about a change that rollbacks leave behind. */
public enum Remedy {
  ATOMIC_VARIABLE(
      "Use a plain field, which is undone, or update the variable from Stm.afterCommit. If the"
          + " change should stay, make it in an @Untracked method."),
  CONCURRENT_OBJECT(
      "Use a plain collection or field, which is undone, or make the call from Stm.afterCommit. If"
          + " the change should stay, make it in an @Untracked method."),
  JDK_OBJECT(
      "Create the object or array that it changes inside the transaction, or make the call before"
          + " the transaction or from Stm.afterCommit."),
  LIBRARY(
      "The library synchronizes itself or owns I/O, so all that the call did to it stays. Call it"
          + " from Stm.afterCommit or, if the change should stay, from an @Untracked method."),
  LOCK(
      "A lock stays as the calls left it. Release it in a finally block within the transaction, or"
          + " take and release it outside."),
  INITIALIZER(
      "It changed data that the irrevocable transaction had written, so the transaction's own"
          + " writes stay too. Initialize the class before the transaction."),
  SUSPENSION(
      "Outside any transaction, it changed data that the suspended transaction had written, so that"
          + " transaction's own writes stay too. Give the call data of its own."),
  /** The call has had a warning of its own when it ran. */
  UNSEEN(
      "Tacit cannot see what this call writes. Use plain fields and calls, or make it from"
          + " Stm.afterCommit.");

  final String text;

  Remedy(String text) {
    this.text = text;
  }

  /** Judges a call of the JDK by its name. */
  public static Remedy of(String call) {
    if (call.startsWith("java.util.concurrent.atomic.")) {
      return ATOMIC_VARIABLE;
    }
    return call.startsWith("java.util.concurrent.") ? CONCURRENT_OBJECT : JDK_OBJECT;
  }
}
