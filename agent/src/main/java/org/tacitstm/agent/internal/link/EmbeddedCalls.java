package org.tacitstm.agent.internal.link;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.MethodNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.twin.EmbeddedTwins;
import org.tacitstm.agent.internal.twin.Flavor;
import org.tacitstm.agent.internal.twin.Site;
import org.tacitstm.agent.internal.twin.Twins;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.StackTraces;

/** Links the calls into and out of {@link EmbeddedTwins}. */
@SuppressWarnings("unused") // The private static methods are called through handles.
final class EmbeddedCalls {
  /** The attempt on its way to a method, which has no parameter for it. */
  private static final ThreadLocal<Offered> OFFERED = ThreadLocal.withInitial(Offered::new);

  private static final class Offered {
    Site.@Nullable Offer to;
    @Nullable Attempt attempt;
  }

  private EmbeddedCalls() {}

  /** Returns what runs an atomic method's body: the embedded twin if it can, or else its own. */
  static MethodHandle body(MethodInfo method, Flavor flavor) {
    // What a later agent has put around the method would run twice if the method were called again.
    if (method.readWrappedEntry() != null || !EmbeddedTwins.has(method)) {
      return Twins.of(method, flavor);
    }
    MethodHandle plain;
    try {
      plain = Lookups.exact(method, method.declaringClass());
    } catch (Throwable signatureNamesAnAbsentClass) {
      return Twins.of(method, flavor);
    }
    int count = plain.type().parameterCount();
    MethodHandle spread = plain.asType(plain.type().generic()).asSpreader(Object[].class, count);
    Site.Offer offer = new Site.Offer(method.declaringClass(), method.name() + method.descriptor());
    MethodType type = plain.type().erase().appendParameterTypes(Attempt.class);
    return MethodHandles.insertArguments(own("call"), 0, offer, spread)
        .asCollector(0, Object[].class, count)
        .asType(type);
  }

  static MethodHandle taking(Site.Offer offer) {
    return own("take").bindTo(offer);
  }

  /** Returns the twin of a method that has only this one instruction. */
  static MethodHandle field(Site.Field field) {
    int opcode = field.instruction().getOpcode();
    String receiver = opcode >= Opcodes.GETFIELD ? Type.getDescriptor(Object.class) : "";
    String value = field.instruction().desc;
    String descriptor =
        opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC
            ? "(" + receiver + value + ")V"
            : "(" + receiver + ")" + value;
    MethodNode body =
        new MethodNode(Opcodes.ACC_STATIC, StackTraces.FIELD_TWIN, descriptor, null, null);
    GeneratorAdapter code = new GeneratorAdapter(body, body.access, body.name, descriptor);
    code.loadArgs();
    field.instruction().accept(code);
    code.returnValue();
    return Twins.of(
        MethodInfo.undeclared(field.host(), body.access, body.name, descriptor),
        new MethodInfo.Code(body, null, null),
        Flavor.LOGGED);
  }

  private static MethodHandle own(String name) {
    return Lookups.named(EmbeddedCalls.class, name);
  }

  private static @Nullable Object call(
      Site.Offer offer, MethodHandle method, Object[] arguments, Attempt attempt) throws Throwable {
    Offered offered = OFFERED.get();
    // Linking the method may run a user's class loader, and its transactions, before the taking.
    Site.Offer outerOffer = offered.to;
    Attempt outerAttempt = offered.attempt;
    offered.to = offer;
    offered.attempt = attempt;
    try {
      return (Object) method.invokeExact(arguments);
    } finally {
      offered.to = outerOffer;
      offered.attempt = outerAttempt;
    }
  }

  private static @Nullable Attempt take(Site.Offer taker) {
    Offered offered = OFFERED.get();
    Site.Offer offer = offered.to;
    if (offer == null || offer.host() != taker.host() || !offer.method().equals(taker.method())) {
      return null;
    }
    offered.to = null;
    return offered.attempt;
  }
}
