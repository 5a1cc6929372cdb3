package org.tacitstm.agent.internal.twin;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Redefinitions;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.agent.internal.policy.Policy;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.transaction.StackTraces;

/**
 * Calls a twin by its name where that is already known: the twin being written, or an earlier one
 * of the same class. Such a call needs no linking, and takes one frame where a site takes three or
 * more until it is compiled. Every recursion within a class has at least one.
 */
final class DirectCalls {
  /** The internal names of the twins' classes, by host and then by {@link #key}. */
  private static final ClassValue<Map<String, String>> DEFINED =
      new ClassValue<>() {
        @Override
        protected Map<String, String> computeValue(Class<?> host) {
          return new ConcurrentHashMap<>();
        }
      };

  private final TwinCode code;
  private final ClassWriter writer;
  private final String className;
  private final Sites sites;
  private final Map<MethodInfo, String> nestedDrivers = new HashMap<>();

  DirectCalls(TwinCode code, ClassWriter writer, String className, Sites sites) {
    this.code = code;
    this.writer = writer;
    this.className = className;
    this.sites = sites;
  }

  /** Offers the twin, now that its class exists, to those that are written later. */
  void publish() {
    DEFINED.get(code.host()).put(key(code.original), className);
  }

  /** Translates a call, given what writes its site, which other receivers may still need. */
  void translate(MethodInsnNode call, Runnable site) {
    MethodInfo callee = code.original.owner().method(call.name, call.desc);
    String twin = callee == null ? null : twinOf(callee, call);
    if (callee == null || twin == null) {
      site.run();
      return;
    }
    boolean namesHost = call.owner.equals(Type.getInternalName(code.host()));
    boolean isVirtual = !callee.isStatic() && call.getOpcode() != Opcodes.INVOKESPECIAL;
    if (namesHost && (!isVirtual || cannotBeOverridden(callee))) {
      confirmBefore(callee);
      invoke(callee, twin);
    } else if (isVirtual && isSelectedOnHost(callee, call.owner, namesHost)) {
      confirmBefore(callee);
      invokeIfOnHost(callee, twin, site);
    } else {
      site.run();
    }
  }

  private @Nullable String twinOf(MethodInfo callee, MethodInsnNode call) {
    String twin = callee == code.original ? className : DEFINED.get(code.host()).get(key(callee));
    boolean usable =
        twin != null
            && !callee.isConstructor()
            && callee.isStatic() == (call.getOpcode() == Opcodes.INVOKESTATIC)
            && JdkInternals.isInitialized(code.host())
            && !Redefinitions.of(code.host()).haveBegun()
            && (callee.isAtomic()
                ? callee.readWrappedEntry() == null && !Twins.areEmbedded()
                : Policy.of(callee) == Treatment.TRACK);
    return usable ? twin : null;
  }

  private boolean cannotBeOverridden(MethodInfo callee) {
    return callee.is(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
        || (code.host().getModifiers() & Opcodes.ACC_FINAL) != 0;
  }

  /** Tells whether an object of exactly the host's class can receive the call, and runs callee. */
  private boolean isSelectedOnHost(MethodInfo callee, String owner, boolean namesHost) {
    if ((code.host().getModifiers() & Opcodes.ACC_ABSTRACT) != 0) {
      return false;
    }
    if (namesHost) {
      return true;
    }
    String name = owner.replace('/', '.');
    Class<?> named = code.host().getSuperclass();
    while (named != null && !named.getName().equals(name)) {
      named = named.getSuperclass();
    }
    for (Class<?> face : Resolver.superinterfaces(code.host())) {
      named = face.getName().equals(name) ? face : named;
    }
    try {
      return named != null
          && Resolver.select(
                  code.host(), Resolver.method(named, callee.name(), callee.descriptor()))
              == callee;
    } catch (LinkageError forTheSiteToThrow) {
      return false;
    }
  }

  private void confirmBefore(MethodInfo callee) {
    if (code.confirmations.arePending()
        && (callee.isAtomic() || !code.original.rank().admitCallTo(callee.rank()))) {
      code.confirmations.confirm();
    }
  }

  private void invokeIfOnHost(MethodInfo callee, String twin, Runnable site) {
    Type[] arguments = Type.getArgumentTypes(callee.descriptor());
    int[] slots = new int[arguments.length];
    for (int i = arguments.length - 1, free = code.firstScratchSlot(); i >= 0; i--) {
      slots[i] = free;
      free += arguments[i].getSize();
      code.store(slots[i], arguments[i]);
    }
    Label other = new Label();
    Label done = new Label();
    code.dup(); // receiver, receiver
    code.invokevirtual("java/lang/Object", "getClass", "()Ljava/lang/Class;", false);
    code.tconst(Type.getType(code.host()));
    code.ifacmpne(other);
    load(arguments, slots);
    invoke(callee, twin);
    code.goTo(done);
    code.mark(other);
    load(arguments, slots);
    site.run();
    code.mark(done);
  }

  private void load(Type[] arguments, int[] slots) {
    for (int i = 0; i < arguments.length; i++) {
      code.load(slots[i], arguments[i]);
    }
  }

  private void invoke(MethodInfo callee, String twin) {
    String descriptor = Erasure.twinDescriptor(callee.descriptor(), callee.isStatic());
    code.loadAttempt();
    if (callee.isAtomic()) {
      code.invokestatic(className, nestedDriver(callee, twin), descriptor, false);
    } else {
      code.invokestatic(twin, callee.name(), descriptor, false);
    }
  }

  private String nestedDriver(MethodInfo callee, String twin) {
    String name = nestedDrivers.get(callee);
    if (name == null) {
      name = StackTraces.NESTED_DRIVER + nestedDrivers.size();
      nestedDrivers.put(callee, name);
      Drivers.writeNested(writer, className, sites, name, callee, code.flavor, twin);
    }
    return name;
  }

  private String key(MethodInfo method) {
    return method.name() + method.descriptor() + code.flavor;
  }
}
