package org.tacitstm.agent.internal.twin;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;

/**
 * Loads the classes that a twin's casts, arrays and class literals name, while the transaction is
 * set aside. The JVM would call the loader in the middle of an attempt. The loader's own
 * transactions would then be undone with that attempt, and nobody could end its wait for a loader.
 */
final class NamedClasses {
  private NamedClasses() {}

  static void load(MethodNode body, Class<?> host) {
    if (!hasUsersLoader(host)) {
      return;
    }
    for (AbstractInsnNode instruction : body.instructions) {
      String name = nameIn(instruction);
      if (name != null) {
        tryToLoad(name, host);
      }
    }
  }

  /** The JDK's loaders have no transactions, so what they load can wait until it is needed. */
  private static boolean hasUsersLoader(Class<?> host) {
    ClassLoader loader = host.getClassLoader();
    while (loader != null && ClassInfo.isJdk(loader.getClass())) {
      loader = loader.getParent();
    }
    return loader != null;
  }

  private static @Nullable String nameIn(AbstractInsnNode instruction) {
    if (instruction instanceof TypeInsnNode use && use.getOpcode() != Opcodes.NEW) {
      return use.desc;
    } else if (instruction instanceof MultiANewArrayInsnNode allocation) {
      return allocation.desc;
    }
    return instruction instanceof LdcInsnNode constant
            && constant.cst instanceof Type type
            && type.getSort() != Type.METHOD
        ? type.getInternalName()
        : null;
  }

  private static void tryToLoad(String name, Class<?> host) {
    try {
      Class<?> unused = ClassInfo.load(name, host);
    } catch (LinkageError | RuntimeException forTheInstructionToThrow) {
      // It may never be reached.
    }
  }
}
