package org.tacitstm.agent.internal.entry;

import java.util.Map;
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
import net.bytebuddy.utility.AsmClassReader;
import net.bytebuddy.utility.AsmClassWriter;
import org.objectweb.asm.ClassVisitor;

/** Has Byte Buddy put new bodies into a class. */
final class Decoration extends AsmVisitorWrapper.AbstractBase {
  /** On a JDK that is newer than it, Byte Buddy would turn to a bridge that this jar leaves out. */
  private static final AsmClassReader.Factory READER = AsmClassReader.Factory.Default.ASM_ONLY;

  private static final ByteBuddy BYTE_BUDDY =
      new ByteBuddy(ClassFileVersion.JAVA_V17)
          .with(READER)
          .with(AsmClassWriter.Factory.Default.ASM_ONLY)
          .with(TypeValidation.DISABLED)
          .with(MethodGraph.Compiler.ForDeclaredMethods.INSTANCE)
          .with(Implementation.Context.Disabled.Factory.INSTANCE);

  private final Map<String, EntryBody> bodies;

  private Decoration(Map<String, EntryBody> bodies) {
    this.bodies = bodies;
  }

  static byte[] apply(String className, byte[] bytes, Map<String, EntryBody> bodies) {
    // Only this class can be found, and lazily, so no other is read or loaded.
    ClassFileLocator locator = ClassFileLocator.Simple.of(className, bytes);
    TypePool pool =
        new TypePool.Default.WithLazyResolution(
            new TypePool.CacheProvider.Simple(), locator, TypePool.Default.ReaderMode.FAST, READER);
    return BYTE_BUDDY
        .decorate(pool.describe(className).resolve(), locator)
        .visit(new Decoration(bodies))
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
