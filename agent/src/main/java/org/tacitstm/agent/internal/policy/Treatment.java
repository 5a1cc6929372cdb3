package org.tacitstm.agent.internal.policy;

/** What a transaction does about a call. */
public enum Treatment {
  /** Runs the twin. A native method has none, and is an effect. */
  TRACK,
  /** Runs as written: it touches nothing that transactions track, and may run twice. */
  HARMLESS,
  /** Runs as written, because the user said so. */
  UNTRACKED,
  /** Harmless if every argument is immutable, and otherwise tracked. */
  VALUE,
  /** Harmless on an object that the current scope created, and otherwise an effect. */
  LOCAL,
  /** Replaced by code that does the same through barriers. */
  MODEL,
  /** Makes the transaction irrevocable, and then runs as written. */
  EFFECT,
  /** An effect that is no output but a change in memory, which a rollback leaves behind. */
  KEEP,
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
