package org.tacitstm.agent.internal.entry;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.classfile.ClassFile;
import org.tacitstm.agent.internal.twin.EmbeddedTwins;
import org.tacitstm.agent.internal.twin.Erasure;
import org.tacitstm.agent.internal.twin.Twins;
import org.tacitstm.internal.link.Bootstraps;

/**
 * The new body of an {@code @Atomic} method: one call that passes everything on to the method's
 * driver, or else a refusal. It has no line numbers, so that breakpoints are set in the twins.
 * Under a debugger, one of those follows it in the same method.
 */
final class EntryBody {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type BOOTSTRAPS = Type.getType(Bootstraps.class);
  private static final Handle ENTRY =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          BOOTSTRAPS.getInternalName(),
          "entry",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;"
              + "Ljava/lang/String;)Ljava/lang/invoke/CallSite;",
          false);
  private static final Method ENTER =
      new Method(
          "enter",
          "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/String;[Ljava/lang/Object;)"
              + "Ljava/lang/Object;");

  /** Enough for the boxed call: three constants, two arrays, an index and a boxing. */
  private static final int EXTRA_STACK = 12;

  private final ClassFile.Member method;
  private final @Nullable String refusal;
  private final boolean keepsMonitor;

  EntryBody(ClassFile.Member method, @Nullable String refusal, boolean keepsMonitor) {
    this.method = method;
    this.refusal = refusal;
    this.keepsMonitor = keepsMonitor;
  }

  static byte[] replaceIn(byte[] bytes, Map<String, EntryBody> bodies) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(replacing(bodies, writer), 0);
    return writer.toByteArray();
  }

  /** Returns a visitor that gives methods these bodies, by name and descriptor. */
  static ClassVisitor replacing(Map<String, EntryBody> bodies, ClassVisitor next) {
    return new ClassVisitor(Opcodes.ASM9, next) {
      private Type owner = OBJECT;
      private boolean hasInvokeDynamic;
      private @Nullable String sourceFile;

      @Override
      public void visit(
          int version, int access, String name, String signature, String parent, String[] faces) {
        owner = Type.getObjectType(name);
        hasInvokeDynamic = (version & 0xFFFF) >= Opcodes.V1_7;
        super.visit(version, access, name, signature, parent, faces);
      }

      @Override
      public void visitSource(String file, String sourceMap) {
        sourceFile = file;
        super.visitSource(file, sourceMap);
      }

      @Override
      public MethodVisitor visitMethod(
          int access, String name, String descriptor, String signature, String[] exceptions) {
        EntryBody body = bodies.get(name + descriptor);
        if (body == null) {
          return super.visitMethod(access, name, descriptor, signature, exceptions);
        }
        return new MethodNode(Opcodes.ASM9, access, name, descriptor, signature, exceptions) {
          @Override
          public void visitEnd() {
            if (Twins.areEmbedded()) {
              body.replaceForDebugger(this, owner, sourceFile, hasInvokeDynamic);
            } else {
              body.replace(this, owner, hasInvokeDynamic);
            }
            accept(next);
          }
        };
      }
    };
  }

  private void replaceForDebugger(
      MethodNode node, Type owner, @Nullable String sourceFile, boolean hasInvokeDynamic) {
    MethodNode original = new MethodNode(node.access, node.name, node.desc, null, null);
    node.accept(original);
    replace(node, owner, hasInvokeDynamic);
    MethodNode embedded =
        refusal == null && hasInvokeDynamic && !keepsMonitor
            ? EmbeddedTwins.embed(owner, sourceFile, original, node)
            : null;
    if (embedded == null) {
      EmbeddedTwins.noteWithout(owner, node);
      return;
    }
    node.instructions = embedded.instructions;
    node.tryCatchBlocks = embedded.tryCatchBlocks;
    node.localVariables = embedded.localVariables;
    node.maxLocals = embedded.maxLocals;
    node.maxStack = embedded.maxStack;
  }

  private void replace(MethodNode node, Type owner, boolean hasInvokeDynamic) {
    // The twin takes the monitor, inside the transaction. Taking it here as well would take it
    // before the gate, and deadlock with a transaction that calls this method.
    node.access &= ~(Opcodes.ACC_NATIVE | (keepsMonitor ? 0 : Opcodes.ACC_SYNCHRONIZED));
    node.instructions.clear();
    node.tryCatchBlocks.clear();
    node.visibleLocalVariableAnnotations = null;
    node.invisibleLocalVariableAnnotations = null;
    node.maxLocals = Erasure.argumentSlots(method.descriptor, isStatic());
    node.maxStack = node.maxLocals + EXTRA_STACK;

    LabelNode start = new LabelNode();
    node.instructions.add(start);
    GeneratorAdapter code = new GeneratorAdapter(node, node.access, node.name, node.desc);
    if (refusal != null) {
      code.throwException(Type.getType(IllegalStateException.class), refusal);
    } else if (hasInvokeDynamic) {
      callDriver(code);
    } else {
      callDriverBoxed(code, owner);
    }
    LabelNode end = new LabelNode();
    node.instructions.add(end);
    node.localVariables = parameters(node, start, end);
  }

  private void callDriver(GeneratorAdapter code) {
    if (!isStatic()) {
      code.loadThis();
    }
    code.loadArgs();
    code.invokeDynamic(
        method.name, Erasure.descriptor(method.descriptor, isStatic()), ENTRY, method.descriptor);
    if (Erasure.isReference(code.getReturnType())) {
      code.checkCast(code.getReturnType());
    }
    code.returnValue();
  }

  private void callDriverBoxed(GeneratorAdapter code, Type owner) {
    Type[] parameters = code.getArgumentTypes();
    int first = isStatic() ? 0 : 1;
    code.push(owner);
    code.push(method.name);
    code.push(method.descriptor);
    code.push(first + parameters.length);
    code.newArray(OBJECT);
    for (int i = 0; i < first + parameters.length; i++) {
      code.dup();
      code.push(i);
      if (i < first) {
        code.loadThis();
      } else {
        code.loadArg(i - first);
        code.valueOf(parameters[i - first]);
      }
      code.arrayStore(OBJECT);
    }
    code.invokeStatic(BOOTSTRAPS, ENTER);
    code.unbox(code.getReturnType());
    code.returnValue();
  }

  // Some frameworks read the names of parameters from this table.
  private static List<LocalVariableNode> parameters(
      MethodNode node, LabelNode start, LabelNode end) {
    List<LocalVariableNode> kept = new ArrayList<>();
    boolean[] named = new boolean[node.maxLocals];
    for (LocalVariableNode local :
        node.localVariables == null ? List.<LocalVariableNode>of() : node.localVariables) {
      if (local.index + Type.getType(local.desc).getSize() <= named.length && !named[local.index]) {
        named[local.index] = true;
        kept.add(
            new LocalVariableNode(
                local.name, local.desc, local.signature, start, end, local.index));
      }
    }
    return kept;
  }

  private boolean isStatic() {
    return method.is(Opcodes.ACC_STATIC);
  }
}
