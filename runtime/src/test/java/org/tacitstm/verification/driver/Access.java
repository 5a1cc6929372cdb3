package org.tacitstm.verification.driver;

import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.verification.explorer.Environment;
import org.tacitstm.verification.explorer.Program.Operation;
import org.tacitstm.verification.explorer.Variables;

/** A program's read or write, in the runtime's terms. */
record Access(Operation operation, Object base, long offset, int kind) {
  static Access of(Operation operation, Variables variables) {
    int variable = operation.variable();
    return new Access(
        operation, variables.base(variable), Variables.offset(variable), Variables.kind(variable));
  }

  boolean isReference() {
    return kind == Kind.REFERENCE;
  }

  long bits() {
    return isReference() ? 0 : operation.value();
  }

  Object reference() {
    return isReference() ? Variables.box(operation.value()) : null;
  }

  long load() {
    return isReference()
        ? Variables.unbox(Memory.loadReference(base, offset))
        : Memory.load(base, offset, kind);
  }

  void store() {
    if (isReference()) {
      Memory.storeReference(base, offset, reference());
    } else {
      Memory.store(base, offset, kind, bits());
    }
  }

  void recordRead(long value) {
    Environment.record(Event.Type.READ, operation.variable(), value);
  }

  void recordWrite() {
    Environment.record(Event.Type.WRITE, operation.variable(), operation.value());
  }
}
