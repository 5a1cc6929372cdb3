package org.tacitstm.verification.explorer;

import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.memory.Kind;

/**
 * What sandboxed code calls in place of {@code Memory} and {@code Backoff.await}, and the bounds of
 * a driver's attempts and operations. Any of these may suspend the calling thread. Each method of
 * {@code Memory} needs its twin here, named without an acquire or release ordering.
 */
public final class Steps {
  private Steps() {}

  public static long load(Object base, long offset, int kind) {
    Machine machine = Machine.current;
    Cell cell = machine.heap.cell(base, offset, kind);
    if (!machine.admits(Step.Type.LOAD, cell)) {
      return 0;
    }
    long content = machine.read(cell);
    machine.log(Step.Type.LOAD, cell, content, machine.reference);
    return content;
  }

  public static long loadLong(Object base, long offset) {
    return load(base, offset, Kind.LONG);
  }

  public static byte loadByte(Object base, long offset) {
    return (byte) load(base, offset, Kind.BYTE);
  }

  public static Object loadReference(Object base, long offset) {
    load(base, offset, Kind.REFERENCE);
    return Machine.current.reference;
  }

  public static void store(Object base, long offset, int kind, long bits) {
    write(base, offset, kind, bits, null);
  }

  public static void storeLong(Object base, long offset, long value) {
    write(base, offset, Kind.LONG, value, null);
  }

  public static void storeByte(Object base, long offset, byte value) {
    write(base, offset, Kind.BYTE, value, null);
  }

  public static void storeReference(Object base, long offset, Object value) {
    write(base, offset, Kind.REFERENCE, Machine.current.heap.contentOf(value), value);
  }

  public static long loadField(Object base, String name) {
    FieldPlace field = FieldPlace.of(base, name);
    return load(base, field.offset(), field.kind());
  }

  public static Object loadReferenceField(Object base, String name) {
    return loadReference(base, FieldPlace.of(base, name).offset());
  }

  public static void storeField(Object base, long bits, String name) {
    FieldPlace field = FieldPlace.of(base, name);
    store(base, field.offset(), field.kind(), bits);
  }

  public static void storeField(Object base, Object value, String name) {
    storeReference(base, FieldPlace.of(base, name).offset(), value);
  }

  public static boolean compareAndSetLong(Object base, long offset, long expected, long value) {
    return compareAndSet(base, offset, Kind.LONG, expected, value, null);
  }

  public static boolean compareAndSetReference(
      Object base, long offset, Object expected, Object value) {
    Heap heap = Machine.current.heap;
    return compareAndSet(
        base, offset, Kind.REFERENCE, heap.contentOf(expected), heap.contentOf(value), value);
  }

  public static long getAndAddLong(Object base, long offset, long delta) {
    Machine machine = Machine.current;
    Cell cell = machine.heap.cell(base, offset, Kind.LONG);
    if (!machine.admits(Step.Type.CAS, cell)) {
      return 0;
    }
    machine.flush();
    long old = machine.read(cell);
    machine.write(cell, old + delta, null, true);
    machine.log(Step.Type.CAS, cell, old + delta, null);
    return old;
  }

  public static void acquireFence() {}

  public static void releaseFence() {
    Machine.current.running().unfenced = false;
  }

  public static void fullFence() {
    if (drain(Step.Type.FENCE)) {
      releaseFence();
    }
  }

  public static void await(int round) {
    Machine.current.await(round);
  }

  public static void sleepFor(Object sleeper, Object awaited, int earlierSleeps) {
    Machine.current.await(1 + earlierSleeps);
  }

  /** Starts an attempt, as late as can be: together with its first visible step. */
  public static void beginAttempt(int attempt) {
    Machine machine = Machine.current;
    if (drain(Step.Type.BEGIN)) {
      machine.running().attempt = attempt;
      machine.running().glued = true;
      machine.running().watch.clear();
      machine.record(Event.Type.BEGIN, 0, 0);
    }
  }

  /** Precedes each read, write and commit, so that a script can stop there. */
  public static void beginOperation() {
    Machine machine = Machine.current;
    if (machine.admits(Step.Type.OPERATION, null)) {
      machine.log(Step.Type.OPERATION, null, 0, null);
    }
  }

  /** Ends an attempt. Nobody could learn of that before its stores have drained. */
  public static void endAttempt(Event.Type outcome) {
    if (drain(Step.Type.END)) {
      Machine.current.running().glued = false;
      Machine.current.record(outcome, 0, 0);
    }
  }

  private static boolean drain(Step.Type type) {
    Machine machine = Machine.current;
    if (!machine.admits(type, null)) {
      return false;
    }
    machine.flush();
    machine.log(type, null, 0, null);
    return true;
  }

  private static void write(Object base, long offset, int kind, long content, Object value) {
    Machine machine = Machine.current;
    Cell cell = machine.heap.cell(base, offset, kind);
    if (machine.admits(Step.Type.STORE, cell)) {
      machine.write(cell, content, value, false);
      machine.log(Step.Type.STORE, cell, content, value);
    }
  }

  private static boolean compareAndSet(
      Object base, long offset, int kind, long expected, long content, Object value) {
    Machine machine = Machine.current;
    Cell cell = machine.heap.cell(base, offset, kind);
    if (!machine.admits(Step.Type.CAS, cell)) {
      return false;
    }
    machine.flush();
    long found = machine.read(cell);
    if (found == expected) {
      machine.write(cell, content, value, true);
    }
    machine.log(Step.Type.CAS, cell, cell.content, found == expected ? value : machine.reference);
    return found == expected;
  }
}
