package org.tacitstm.agent.internal.entry;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.field.FieldList;
import net.bytebuddy.description.method.MethodList;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.scaffold.MethodGraph;
import net.bytebuddy.dynamic.scaffold.TypeValidation;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.pool.TypePool;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.agent.internal.classfile.ClassFile;

/** Replaces the bodies of a class's {@code @Atomic} methods, and changes nothing else. */
final class EntryWeaver extends AsmVisitorWrapper.AbstractBase {
  private static final ByteBuddy BYTE_BUDDY =
      new ByteBuddy(ClassFileVersion.JAVA_V17)
          .with(TypeValidation.DISABLED)
          .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
          .with(Implementation.Context.Disabled.Factory.INSTANCE);

  private final Map<String, EntryBody> bodies;

  private EntryWeaver(Map<String, EntryBody> bodies) {
    this.bodies = bodies;
  }

  /** Returns null if the class only mentions the annotation. */
  static byte @Nullable [] weave(byte[] bytes, Set<String> stillSynchronized) {
    String className = new ClassReader(bytes).getClassName().replace('/', '.');
    Map<String, EntryBody> bodies = new HashMap<>();
    for (ClassFile.Member method : ClassFile.parse(bytes).methods()) {
      if (!method.isAtomic()) {
        continue;
      }
      String refusal = Refusals.reasonAgainst(className, method);
      if (refusal != null) {
        Log.warn(refusal);
        if (method.is(Opcodes.ACC_ABSTRACT)) {
          return Refusals.unloadable(className, refusal);
        }
      }
      String key = method.name + method.descriptor;
      bodies.put(key, new EntryBody(method, refusal, stillSynchronized.contains(key)));
      Log.debug("weaving {}.{}", className, method.name);
    }
    if (bodies.isEmpty()) {
      return null;
    }
    // Only this class can be found, and lazily, so no other is read or loaded.
    ClassFileLocator locator = ClassFileLocator.Simple.of(className, bytes);
    TypePool pool = TypePool.Default.WithLazyResolution.of(locator);
    return BYTE_BUDDY
        .decorate(pool.describe(className).resolve(), locator)
        .visit(new EntryWeaver(bodies))
        .make(pool)
        .getBytes();
  }

  @Override
  public ClassVisitor wrap(
      TypeDescription type,
      ClassVisitor next,
      Implementation.Context context,
      TypePool pool,
      FieldList<FieldDescription.InDefinedShape> fields,
      MethodList<?> methods,
      int writerFlags,
      int readerFlags) {
    return EntryBody.replacing(bodies, next);
  }
}
