package org.tacitstm.verification.sandbox;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A mutation of the runtime's bytecode. A place is a class below {@code org.tacitstm.internal} and
 * a method, as in {@code algorithm.tl2.Tl2Speculation.commit}. A fault that fits nothing is
 * refused.
 */
public final class Fault implements Edit {
  private static final int EVERY = -1;

  private final String place;
  private final String description;
  private final Predicate<AbstractInsnNode> target;
  private final BiConsumer<InsnList, AbstractInsnNode> edit;
  private final int occurrence;

  private Fault(
      String place,
      String description,
      Predicate<AbstractInsnNode> target,
      BiConsumer<InsnList, AbstractInsnNode> edit,
      int occurrence) {
    this.place = place;
    this.description = description;
    this.target = target;
    this.edit = edit;
    this.occurrence = occurrence;
  }

  /** Applies any edit to the instructions that match. */
  public static Fault editing(
      String place,
      String description,
      Predicate<AbstractInsnNode> target,
      BiConsumer<InsnList, AbstractInsnNode> edit) {
    return new Fault(place, description, target, edit, EVERY);
  }

  /** Drops the calls of a method; their result is 0, false or null. */
  public static Fault skipCall(String place, String callee) {
    return replaceCall(place, callee, 0);
  }

  /** Drops the calls of a method; their result is the given integer, or true for 1. */
  public static Fault replaceCall(String place, String callee, long result) {
    return editing(
        place,
        "no call of " + callee,
        calls(callee),
        (code, call) -> dropCall(code, (MethodInsnNode) call, result));
  }

  /** Calls another method of the same class and descriptor instead. */
  public static Fault redirectCall(String place, String callee, String other) {
    return editing(
        place,
        other + " for " + callee,
        calls(callee),
        (code, call) -> ((MethodInsnNode) call).name = other);
  }

  /** Exchanges the calls of two methods of the same class and descriptor. */
  public static Fault swapCalls(String place, String first, String second) {
    return editing(
        place,
        first + " swapped with " + second,
        calls(first).or(calls(second)),
        (code, call) -> ((MethodInsnNode) call).name = calls(first).test(call) ? second : first);
  }

  /** Moves the one-line statement that calls a method behind the next that calls another. */
  public static Fault delayCall(String place, String callee, String until) {
    return editing(
        place,
        callee + " after " + until,
        calls(callee),
        (code, call) -> {
          AbstractInsnNode first = seek(call, AbstractInsnNode::getPrevious, Fault::startsLine);
          AbstractInsnNode end = seek(call, AbstractInsnNode::getNext, Fault::startsLine);
          AbstractInsnNode other = seek(end, AbstractInsnNode::getNext, calls(until));
          AbstractInsnNode destination =
              seek(other, AbstractInsnNode::getNext, Fault::startsLine).getPrevious();
          for (AbstractInsnNode moved = first; moved != end; ) {
            AbstractInsnNode next = moved.getNext();
            if (moved.getOpcode() >= 0) {
              code.remove(moved);
              code.insertBefore(destination, moved);
            }
            moved = next;
          }
        });
  }

  /** Goes on past {@code throw} statements, which disables the checks that guard them. */
  public static Fault skipThrow(String place) {
    return editing(
        place,
        "no throw",
        instruction -> instruction.getOpcode() == Opcodes.ATHROW,
        (code, instruction) -> code.set(instruction, new InsnNode(Opcodes.POP)));
  }

  /** Limits the fault to one of the instructions that match, counted from 0. */
  public Fault only(int occurrence) {
    return new Fault(place, description + " #" + occurrence, target, edit, occurrence);
  }

  @Override
  public String toString() {
    return description + " in " + place;
  }

  @Override
  public boolean isIn(String className) {
    return className.equals("org.tacitstm.internal." + place.substring(0, place.lastIndexOf('.')));
  }

  @Override
  public byte[] plantIn(byte[] bytes) {
    ClassNode node = Bytecode.parse(bytes);
    List<Runnable> edits = new ArrayList<>();
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (place.endsWith("." + method.name) && target.test(instruction)) {
          edits.add(() -> edit.accept(method.instructions, instruction));
        }
      }
    }
    if (edits.size() <= Math.max(0, occurrence)) {
      throw new LinkageError("nothing fits the fault: " + this);
    }
    (occurrence == EVERY ? edits : List.of(edits.get(occurrence))).forEach(Runnable::run);
    return Bytecode.write(node);
  }

  private static Predicate<AbstractInsnNode> calls(String callee) {
    return instruction -> instruction instanceof MethodInsnNode call && call.name.equals(callee);
  }

  private static boolean startsLine(AbstractInsnNode instruction) {
    return instruction instanceof LineNumberNode;
  }

  private static AbstractInsnNode seek(
      AbstractInsnNode from,
      UnaryOperator<AbstractInsnNode> direction,
      Predicate<AbstractInsnNode> wanted) {
    return Stream.iterate(from, Objects::nonNull, direction)
        .filter(wanted)
        .findFirst()
        .orElseThrow(() -> new LinkageError("the statements do not fit the fault"));
  }

  private static void dropCall(InsnList code, MethodInsnNode call, long result) {
    InsnList replacement = new InsnList();
    if (call.getOpcode() != Opcodes.INVOKESTATIC) {
      replacement.add(new InsnNode(Opcodes.POP));
    }
    for (Type argument : Type.getArgumentTypes(call.desc)) {
      replacement.insert(new InsnNode(argument.getSize() == 2 ? Opcodes.POP2 : Opcodes.POP));
    }
    Type type = Type.getReturnType(call.desc);
    if (result == 0) {
      replacement.add(Bytecode.zeroOf(type));
    } else if (type.getSort() == Type.LONG) {
      replacement.add(new LdcInsnNode(result));
    } else {
      replacement.add(new LdcInsnNode((int) result));
    }
    code.insert(call, replacement);
    code.remove(call);
  }
}
