package org.tacitstm.agent.internal.classfile;

/**
 * One version of a class, at three points on its way through the agents. Unless an agent after
 * Tacit changes the class, they are the same array.
 *
 * @param unwoven as it reaches Tacit, and so with the bodies of its atomic methods
 * @param declared as the later agents would leave it if Tacit had not woven it
 * @param running as the later agents leave it, with whatever they put around Tacit's entries
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
record Bytecode(byte[] unwoven, byte[] declared, byte[] running) {
  static Bytecode untouched(byte[] bytes) {
    return new Bytecode(bytes, bytes, bytes);
  }

  @SuppressWarnings({"ArrayEquals", "ReferenceEquality"})
  boolean isChangedByLaterAgents() {
    return running != unwoven;
  }
}
