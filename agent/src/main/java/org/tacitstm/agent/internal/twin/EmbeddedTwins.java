package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.MethodInfo;

/**
 * Puts an atomic method's logged twin inside the method itself, because some debuggers look for a
 * line in no other class. The method then reads:
 *
 * <pre>{@code
 * Attempt attempt = offeredByTheDriver();
 * if (attempt == null) {
 *   return driver(arguments); // Which offers an attempt, and calls this method again.
 * }
 * ... the twin ...
 * }</pre>
 *
 * <p>This is written before the class exists, so nothing is resolved: field accesses are sites too,
 * and each site learns its host when it is linked.
 */
public final class EmbeddedTwins {
  /** Takes the place of the class that is not loaded yet. */
  private static final Class<?> NO_HOST = Object.class;

  /** The sites of all embedded twins, which number them from -1 down. Guarded by itself. */
  private static final List<Site> SITES = new ArrayList<>();

  /** By name: whether every method of that name, in any loader, has its twin embedded. */
  private static final Map<String, Boolean> EMBEDDED = new ConcurrentHashMap<>();

  private EmbeddedTwins() {}

  public static boolean has(MethodInfo method) {
    return EMBEDDED.getOrDefault(method + method.descriptor(), false);
  }

  /** Notes a method whose entry has no twin in it. */
  public static void noteWithout(Type owner, MethodNode method) {
    EMBEDDED.put(key(owner, method), false);
  }

  /**
   * Returns the method with its twin embedded, or null if it cannot be. Spoils the original's code.
   *
   * @param entry the call of the driver
   */
  public static @Nullable MethodNode embed(
      Type owner, @Nullable String sourceFile, MethodNode original, MethodNode entry) {
    try {
      Sites sites = new Sites();
      ClassNode written = new ClassNode();
      new ClassReader(write(owner, sourceFile, original, entry, sites)).accept(written, 0);
      MethodNode method = written.methods.get(0);
      register(sites, method);
      EMBEDDED.putIfAbsent(key(owner, original), true);
      return method;
    } catch (RuntimeException failure) {
      Log.warn("a debugger may miss breakpoints in " + key(owner, original) + ": " + failure);
      return null;
    }
  }

  static Site site(Class<?> host, int number) {
    Site site;
    synchronized (SITES) {
      site = SITES.get(~number);
    }
    if (site instanceof Site.Call call) {
      return new Site.Call(
          in(host, call.caller()), call.opcode(), call.owner(), call.name(), call.descriptor());
    } else if (site instanceof Site.Dynamic dynamic) {
      return new Site.Dynamic(in(host, dynamic.caller()), dynamic.instruction());
    } else if (site instanceof Site.PoolConstant constant) {
      return new Site.PoolConstant(host, constant.constant());
    } else if (site instanceof Site.Initialization use) {
      return new Site.Initialization(host, use.className());
    } else if (site instanceof Site.Field field) {
      return new Site.Field(host, field.instruction());
    }
    return new Site.Offer(host, ((Site.Offer) site).method());
  }

  private static byte[] write(
      Type owner, @Nullable String sourceFile, MethodNode body, MethodNode entry, Sites sites) {
    for (AbstractInsnNode instruction : body.instructions.toArray()) {
      if (instruction instanceof FrameNode) {
        body.instructions.remove(instruction);
      }
    }
    Desugaring.lockExplicitly(body, owner);
    Desugaring.apply(body, NO_HOST);

    ClassWriter writer = Twins.newClassWriter(owner.getInternalName());
    MethodVisitor out = writer.visitMethod(body.access, body.name, body.desc, null, null);
    TwinCode code =
        new TwinCode(
            castingResult(out, Type.getReturnType(body.desc)),
            MethodInfo.undeclared(NO_HOST, body.access, body.name, body.desc),
            sourceFile,
            Flavor.LOGGED,
            sites);
    code.embedIn(owner);

    Label twin = new Label();
    code.site(new Site.Offer(NO_HOST, body.name + body.desc), "()" + Erasure.ATTEMPT);
    code.dup();
    code.visitVarInsn(Opcodes.ASTORE, code.attemptSlot);
    code.ifnonnull(twin);
    entry.instructions.accept(out);
    code.mark(twin);
    new TwinWriter(code, body).write();
    return writer.toByteArray();
  }

  // A twin's code may know its result only as an Object.
  private static MethodVisitor castingResult(MethodVisitor out, Type result) {
    return new MethodVisitor(Opcodes.ASM9, out) {
      @Override
      public void visitInsn(int opcode) {
        if (opcode == Opcodes.ARETURN) {
          super.visitTypeInsn(Opcodes.CHECKCAST, result.getInternalName());
        }
        super.visitInsn(opcode);
      }
    };
  }

  private static void register(Sites sites, MethodNode method) {
    synchronized (SITES) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode call && Sites.isSite(call)) {
          SITES.add(sites.get((Integer) call.bsmArgs[0]));
          call.bsmArgs = new Object[] {-SITES.size()};
        }
      }
    }
  }

  private static Caller in(Class<?> host, Caller caller) {
    return new Caller(host, caller.location(), caller.flavor());
  }

  private static String key(Type owner, MethodNode method) {
    return owner.getClassName() + "." + method.name + method.desc;
  }
}
