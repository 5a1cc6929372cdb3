package org.tacitstm.agent.internal.policy;

/** What a transaction does about a call. */
public enum Treatment {
  /** Runs the twin. A native method has none, and is an effect. */
  TRACK,
  /** Runs the twin, even beneath code whose changes are kept. */
  UNDO,
  /**
   * Runs a keeping twin: it is revocable until it changes a shared object, and that change stays.
   */
  WHOLE,
  /** The same while the transaction is revocable, and afterwards as later rows say. */
  TENTATIVE,
  /** Runs a keeping twin, and no rollback warns: it changes only a library's own bookkeeping. */
  QUIET,
  /** Runs as written: it touches nothing that transactions track, and may run twice. */
  HARMLESS,
  /** Runs as written, because the user said so. */
  UNTRACKED,
  /** Harmless if every argument is immutable, and otherwise tracked. */
  VALUE,
  /** Harmless, and returns a new object. */
  FRESH,
  /** Harmless, and reads a concurrent object under that object's own lock. */
  OBSERVE,
  /** Tracked on an object that the current scope created, and otherwise as later rows say. */
  LOCAL,
  /** Harmless on an object that the current scope created, and otherwise as later rows say. */
  CONFINED,
  /** Like a value on a string builder that the current scope created, and otherwise tracked. */
  BUILDER,
  /** Tracked on a stream or buffer whose data is on the heap, and otherwise as later rows say. */
  HEAP,
  /** Replaced by code that does the same through barriers. */
  MODEL,
  /** Makes the transaction irrevocable, and then runs as written. */
  EFFECT,
  /** An effect that is no output but a change in memory, which a rollback leaves behind. */
  KEEP,
  /** An effect that fills the array or buffer that it is given, and so a keep if that is shared. */
  FILL,
  /** Both an await and a keep. */
  TAKE,
  /** An effect that calls functions which it is given, and those are tracked. */
  CALLBACK,
  /** An effect that hands work to another thread. */
  SPAWN,
  /** An effect that waits for another thread. It is refused after a spawn. */
  AWAIT,
  /** Both a spawn and a wait, and so always refused. */
  FORK_AND_JOIN,
  /** An effect that may write ordinary data, so the user is warned once. */
  OPAQUE
}
