package org.tacitstm.agent.internal.entry;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.ClassFile;
import org.tacitstm.internal.link.Definitions;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.StackRoom;

/** Makes {@code ClassLoader} call {@link Definitions}. */
final class LoaderHooks implements ClassFileTransformer {
  private static final String DEFINITIONS = Type.getInternalName(Definitions.class);
  private static final String TAKES_CLASS = "(Ljava/lang/Class;)V";

  private volatile boolean hooked;

  private LoaderHooks() {}

  static void install(Instrumentation instrumentation) {
    JdkInternals.initialize(Definitions.class);
    JdkInternals.initialize(StackRoom.class);
    LoaderHooks hooks = new LoaderHooks();
    instrumentation.addTransformer(hooks, true);
    try {
      instrumentation.retransformClasses(ClassLoader.class);
    } catch (UnmodifiableClassException refused) {
      throw new IllegalStateException("ClassLoader cannot be changed", refused);
    }
    if (!hooks.hooked) {
      throw new IllegalStateException("ClassLoader has no method addClass that Tacit can change");
    }
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    if (redefined != ClassLoader.class) {
      return null;
    }
    ClassReader reader = new ClassReader(ClassFile.withOldestVersion(bytes));
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new Inserter(writer), 0);
    return ClassFile.withVersionOf(bytes, writer.toByteArray());
  }

  private final class Inserter extends ClassVisitor {
    Inserter(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
      // The JVM calls addClass for each class of a loader, just before it publishes the class.
      boolean completing = name.equals("addClass") && descriptor.equals(TAKES_CLASS);
      if (!completing && !name.equals("preDefineClass")) {
        return next;
      }
      return new MethodVisitor(api, next) {
        @Override
        public void visitCode() {
          super.visitCode();
          if (completing) {
            visitVarInsn(Opcodes.ALOAD, 1);
            visitMethodInsn(Opcodes.INVOKESTATIC, DEFINITIONS, "completing", TAKES_CLASS, false);
            hooked = true;
          } else {
            visitMethodInsn(Opcodes.INVOKESTATIC, DEFINITIONS, "starting", "()V", false);
          }
        }
      };
    }
  }
}
