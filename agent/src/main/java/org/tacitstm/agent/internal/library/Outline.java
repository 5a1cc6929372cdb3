package org.tacitstm.agent.internal.library;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** What a class file shows of synchronization. Reading one loads no class. */
final class Outline {
  /** Its superclass's internal name. */
  String parent = "java/lang/Object";

  /** The internal names of the types of its instance fields, or of their elements. */
  final Set<String> fieldTypes = new HashSet<>();

  /** By name and descriptor. */
  final Map<String, Method> methods = new HashMap<>();

  /** Its instances hold a concurrent object or a device, whatever type the field declares. */
  boolean holdsSharedPart;

  /** Its initializer makes a concurrent object. */
  boolean holdsSharedStatic;

  /** Its instances hold the name of a file. */
  private boolean namesFile;

  record Call(String owner, String method, boolean isStatic) {}

  static final class Method {
    final List<Call> calls = new ArrayList<>();
    boolean isStatic;
    boolean isAbstract;

    /** It takes a monitor, updates a field atomically, writes its object's file, or is native. */
    boolean guardsState;

    /** It updates a concurrent object, which may be a static one or an argument. */
    boolean updatesConcurrent;

    /** It updates a collection of some kind. */
    boolean updatesCollection;

    boolean addsToQueue;

    /** It may lead to an effect through the JDK, or in another way that its calls do not show. */
    boolean leadsAway;
  }

  private Outline() {}

  /** Returns an empty outline for a class of the JDK, and for one that cannot be read. */
  static Outline read(String internalName, ClassLoader loader) {
    Outline outline = new Outline();
    if (Signs.isInJdk(internalName)) {
      return outline;
    }
    try (InputStream in = loader.getResourceAsStream(internalName + ".class")) {
      if (in != null) {
        new ClassReader(in)
            .accept(outline.new Scanner(), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
      return outline;
    } catch (IOException | IllegalArgumentException unreadable) {
      return new Outline();
    }
  }

  private final class Scanner extends ClassVisitor {
    Scanner() {
      super(Opcodes.ASM9);
    }

    @Override
    public void visit(
        int version,
        int access,
        String name,
        String signature,
        String superName,
        String[] interfaces) {
      parent = superName;
      holdsSharedPart = Signs.isSharedPart(superName);
    }

    @Override
    public @Nullable FieldVisitor visitField(
        int access, String name, String descriptor, String signature, Object value) {
      Type type = Type.getType(descriptor.substring(descriptor.lastIndexOf('[') + 1));
      if ((access & Opcodes.ACC_STATIC) == 0 && type.getSort() == Type.OBJECT) {
        holdsSharedPart |= Signs.isSharedPart(type.getInternalName());
        namesFile |= Signs.namesFile(type.getInternalName());
        if (!Signs.isInJdk(type.getInternalName()) && !Signs.isLogger(type.getInternalName())) {
          fieldTypes.add(type.getInternalName());
        }
      }
      return null;
    }

    @Override
    public @Nullable MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      if (Signs.isIncidental(name)) {
        return null;
      }
      Method method = new Method();
      method.isStatic = (access & Opcodes.ACC_STATIC) != 0;
      method.guardsState = (access & (Opcodes.ACC_SYNCHRONIZED | Opcodes.ACC_NATIVE)) != 0;
      method.isAbstract = (access & Opcodes.ACC_ABSTRACT) != 0;
      if (!name.startsWith("<")) {
        methods.put(name + descriptor, method);
      }
      return new CodeScanner(name, descriptor, method);
    }
  }

  private final class CodeScanner extends MethodVisitor {
    private final String methodName;
    private final Method method;
    private final boolean isGetter;
    private final Set<String> readBeforeMonitor = new HashSet<>();
    private boolean takesMonitor;
    private boolean checksTwice;
    private boolean justMadeConcurrent;

    CodeScanner(String methodName, String descriptor, Method method) {
      super(Opcodes.ASM9);
      this.methodName = methodName;
      this.method = method;
      isGetter = descriptor.startsWith("()L");
    }

    @Override
    public void visitInsn(int opcode) {
      takesMonitor |= opcode == Opcodes.MONITORENTER;
    }

    /** A cast hides which field an object came from. */
    @Override
    public void visitTypeInsn(int opcode, String type) {
      method.leadsAway |= opcode == Opcodes.CHECKCAST && !Signs.isInJdk(type);
    }

    /** A lazy value is better undone, since it may have been computed from what is undone. */
    @Override
    public void visitEnd() {
      boolean isLazyValue = isGetter && checksTwice;
      method.guardsState |= takesMonitor && !isLazyValue;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      if (opcode == Opcodes.GETFIELD && !takesMonitor) {
        readBeforeMonitor.add(name);
      }
      checksTwice |= opcode == Opcodes.PUTFIELD && takesMonitor && readBeforeMonitor.contains(name);
      if (justMadeConcurrent && descriptor.startsWith("Ljava/util/")) {
        holdsSharedPart |= opcode == Opcodes.PUTFIELD && methodName.equals("<init>");
        holdsSharedStatic |= opcode == Opcodes.PUTSTATIC;
      }
      justMadeConcurrent = false;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      justMadeConcurrent =
          Signs.makesConcurrent(owner, name)
              || (justMadeConcurrent && name.equals("newSetFromMap"));
      method.guardsState |= Signs.updatesFieldAtomically(owner, name);
      method.guardsState |= namesFile && !method.isStatic && Signs.writesFile(owner, name);
      method.addsToQueue |= Signs.addsToQueue(owner, name);
      method.updatesConcurrent |= Signs.updatesConcurrent(owner, name);
      method.updatesCollection |= Signs.updatesCollection(owner, name);
      if (Signs.isInJdk(owner)) {
        method.leadsAway |= !Signs.onlyComputes(owner, name);
      } else {
        method.calls.add(new Call(owner, name + descriptor, opcode == Opcodes.INVOKESTATIC));
      }
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... arguments) {
      method.leadsAway |= !name.startsWith("makeConcat");
      for (Object argument : arguments) {
        if (argument instanceof Handle target && target.getName().startsWith("lambda$")) {
          method.calls.add(new Call(target.getOwner(), target.getName() + target.getDesc(), false));
        }
      }
    }
  }
}
