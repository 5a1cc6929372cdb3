package org.tacitstm.agent.internal.link;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.objectweb.asm.Opcodes;
import org.tacitstm.agent.internal.classfile.CallRank;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.agent.internal.twin.Privacy;
import org.tacitstm.agent.internal.twin.PrivateIterators;
import org.tacitstm.agent.internal.twin.Site;
import org.tacitstm.agent.internal.twin.Twins;
import org.tacitstm.internal.barrier.Iterations;
import org.tacitstm.internal.memory.JdkInternals;

/** Links the calls that make and use private iterators. See {@link Privacy}. */
final class IteratorCalls implements InlineCache.Targets {
  private final MethodInfo resolved;
  private final Caller caller;
  private final Privacy privacy;

  private IteratorCalls(MethodInfo resolved, Caller caller, Privacy privacy) {
    this.resolved = resolved;
    this.caller = caller;
    this.privacy = privacy;
  }

  static CallSite site(Site.Call call, Privacy privacy) throws Throwable {
    Caller caller = call.caller();
    Class<?> named = ClassInfo.load(call.owner(), caller.host());
    MethodInfo method = Resolver.method(named, call.name(), call.descriptor());
    IteratorCalls calls = new IteratorCalls(method, caller, privacy);
    if (call.opcode() != Opcodes.INVOKESPECIAL
        && !method.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE)) {
      return InlineCache.dispatching(method, caller, calls);
    }
    boolean hasTwin =
        privacy == Privacy.RECEIVER
            || (PrivateIterators.mayTakePart(method)
                && JdkInternals.isInitialized(method.declaringClass()));
    return new ConstantCallSite(
        hasTwin
            ? calls.twinOf(method)
            : exposing(
                Calls.instruction(call.opcode(), named, call.name(), call.descriptor(), caller)));
  }

  @Override
  public MethodHandle on(Class<?> receiver) throws Throwable {
    MethodInfo method = Resolver.select(receiver, resolved);
    return privacy == Privacy.RECEIVER
            || (PrivateIterators.mayTakePart(receiver) && PrivateIterators.mayTakePart(method))
        ? twinOf(method)
        : exposing(Calls.onReceiver(receiver, resolved, caller));
  }

  private MethodHandle twinOf(MethodInfo method) {
    CallRank unconfirmed = caller.unconfirmed();
    return Calls.confirmingIf(
        unconfirmed != null && !unconfirmed.admitCallTo(method.rank()),
        Twins.withPrivacy(method, caller.flavor(), privacy));
  }

  private static MethodHandle exposing(MethodHandle ordinary) {
    return MethodHandles.filterReturnValue(ordinary, Lookups.named(Iterations.class, "exposed"));
  }
}
