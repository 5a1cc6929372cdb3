package org.tacitstm.agent.internal.twin;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/** Finds the field accesses and calls that a method makes on {@code this}. */
@SuppressWarnings("ReferenceEquality") // The two values below are told by identity.
final class ReceiverUses extends BasicInterpreter {
  private static final BasicValue THIS = new BasicValue(Type.getObjectType("this"));
  private static final BasicValue PERHAPS_THIS = new BasicValue(Type.getObjectType("perhaps"));

  final Set<AbstractInsnNode> onThis = new HashSet<>();

  /** It may be used in some other way too. */
  boolean escapes;

  private ReceiverUses() {
    super(Opcodes.ASM9);
  }

  static ReceiverUses in(MethodNode body) {
    ReceiverUses uses = new ReceiverUses();
    try {
      new Analyzer<>(uses).analyze("this", body);
    } catch (AnalyzerException unverifiable) {
      uses.onThis.clear();
      uses.escapes = true;
    }
    return uses;
  }

  @Override
  public BasicValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return isInstanceMethod && local == 0 ? THIS : newValue(type);
  }

  @Override
  public @Nullable BasicValue unaryOperation(AbstractInsnNode instruction, BasicValue value)
      throws AnalyzerException {
    note(instruction, value, instruction.getOpcode() == Opcodes.GETFIELD);
    return super.unaryOperation(instruction, value);
  }

  @Override
  public @Nullable BasicValue binaryOperation(
      AbstractInsnNode instruction, BasicValue first, BasicValue second) throws AnalyzerException {
    note(instruction, first, instruction.getOpcode() == Opcodes.PUTFIELD);
    note(instruction, second, false);
    return super.binaryOperation(instruction, first, second);
  }

  @Override
  public @Nullable BasicValue ternaryOperation(
      AbstractInsnNode instruction, BasicValue array, BasicValue index, BasicValue value) {
    note(instruction, value, false);
    return null;
  }

  @Override
  public @Nullable BasicValue naryOperation(
      AbstractInsnNode instruction, List<? extends BasicValue> values) throws AnalyzerException {
    boolean hasReceiver =
        instruction instanceof MethodInsnNode && instruction.getOpcode() != Opcodes.INVOKESTATIC;
    for (int i = 0; i < values.size(); i++) {
      note(instruction, values.get(i), hasReceiver && i == 0);
    }
    return super.naryOperation(instruction, values);
  }

  @Override
  public BasicValue merge(BasicValue one, BasicValue other) {
    return one != other && (mayBeThis(one) || mayBeThis(other))
        ? PERHAPS_THIS
        : super.merge(one, other);
  }

  // An instruction is seen again whenever more paths reach it, and the last time counts.
  private void note(AbstractInsnNode instruction, BasicValue operand, boolean isReceiver) {
    if (isReceiver && operand == THIS) {
      onThis.add(instruction);
      return;
    }
    escapes |= mayBeThis(operand);
    if (isReceiver) {
      onThis.remove(instruction);
    }
  }

  private static boolean mayBeThis(BasicValue value) {
    return value == THIS || value == PERHAPS_THIS;
  }
}
