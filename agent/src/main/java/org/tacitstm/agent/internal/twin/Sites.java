package org.tacitstm.agent.internal.twin;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.tacitstm.internal.link.Bootstraps;

/** The sites of one generated class, which its instructions name by number. */
public final class Sites {
  private static final Handle BOOTSTRAP =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Type.getInternalName(Bootstraps.class),
          "site",
          "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;I)"
              + "Ljava/lang/invoke/CallSite;",
          false);

  private static final ClassValue<List<Site>> PUBLISHED =
      new ClassValue<>() {
        @Override
        protected List<Site> computeValue(Class<?> generated) {
          return new CopyOnWriteArrayList<>();
        }
      };

  private final List<Site> sites = new ArrayList<>();

  Sites() {}

  public static Site find(Class<?> generated, int number) {
    return number < 0
        ? EmbeddedTwins.site(generated, number)
        : PUBLISHED.get(generated).get(number);
  }

  public static boolean isSite(InvokeDynamicInsnNode instruction) {
    return instruction.bsm.equals(BOOTSTRAP);
  }

  Site get(int number) {
    return sites.get(number);
  }

  /** Gives a generated class one more site, and returns its number. */
  static synchronized int append(Class<?> generated, Site site) {
    List<Site> published = PUBLISHED.get(generated);
    published.add(site);
    return published.size() - 1;
  }

  static void emit(MethodVisitor code, int number, String descriptor) {
    code.visitInvokeDynamicInsn("site", descriptor, BOOTSTRAP, number);
  }

  void emit(MethodVisitor code, Site site, String descriptor) {
    sites.add(site);
    emit(code, sites.size() - 1, descriptor);
  }

  void publishFor(Class<?> generated) {
    PUBLISHED.get(generated).addAll(sites);
  }
}
