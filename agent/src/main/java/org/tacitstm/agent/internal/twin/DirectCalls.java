package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.internal.transaction.AtomicMethod;

/**
 * Writes the calls by which a twin names those of its {@link Cycle}. Such a call takes one frame,
 * where a site takes from three to twelve until it is compiled.
 */
final class DirectCalls {
  /** Each makes the twin longer, and so less likely to be inlined. */
  private static final int MOST_CLASS_TESTS = 6;

  private static final Type REFERENCE = Type.getType(Object.class);

  private record Way(Route route, MethodInfo callee) {}

  private final TwinCode code;
  private final Cycle cycle;
  private final Outlining outlining;
  private final NestedScopes scopes;

  DirectCalls(
      TwinCode code, ClassWriter writer, String className, Cycle cycle, Outlining outlining) {
    this.code = code;
    this.cycle = cycle;
    this.outlining = outlining;
    scopes = new NestedScopes(code, writer, className);
  }

  /** Translates a call, given what writes its site, which other receivers may still need. */
  void translate(MethodInsnNode call, Runnable site) {
    MethodInsnNode ofBlock = callOfBlock(call);
    List<Way> ways = new ArrayList<>();
    for (MethodInfo callee : cycle.methods()) {
      if (alwaysReaches(call, callee) && canName(callee)) {
        code.confirmations.confirm();
        invoke(callee);
        return;
      }
      for (Route route : Recursions.routesTo(callee)) {
        if (ways.size() < MOST_CLASS_TESTS
            && (ofBlock == null || !callee.isAtomic()) // A call has room for one scope.
            && takes(ofBlock == null ? call : ofBlock, route)
            && canName(callee)) {
          ways.add(new Way(route, callee));
        }
      }
    }
    if (ways.isEmpty()) {
      site.run();
    } else {
      dispatch(ways, ofBlock != null, site);
    }
  }

  private boolean canName(MethodInfo callee) {
    return Recursions.areNeighbours(code.original, callee) && Recursions.canBeNamed(callee);
  }

  /** Returns the call that {@code Stm.atomic} makes of its block, or null for any other method. */
  private static @Nullable MethodInsnNode callOfBlock(MethodInsnNode call) {
    if (!call.name.equals("atomic") || !call.owner.equals("org/tacitstm/Stm")) {
      return null;
    }
    String block = Type.getArgumentTypes(call.desc)[0].getInternalName();
    return call.desc.endsWith(")V")
        ? new MethodInsnNode(Opcodes.INVOKEINTERFACE, block, "run", "()V")
        : new MethodInsnNode(Opcodes.INVOKEINTERFACE, block, "get", "()" + OBJECT);
  }

  private boolean alwaysReaches(MethodInsnNode call, MethodInfo callee) {
    Class<?> owner = callee.declaringClass();
    if (!names(call, callee) || !call.owner.equals(Type.getInternalName(owner))) {
      return false;
    }
    return call.getOpcode() == Opcodes.INVOKESPECIAL
        ? owner == code.host()
        : callee.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL)
            || Modifier.isFinal(owner.getModifiers());
  }

  private static boolean names(MethodInsnNode call, MethodInfo method) {
    return method.name().equals(call.name)
        && method.descriptor().equals(call.desc)
        && method.isStatic() == (call.getOpcode() == Opcodes.INVOKESTATIC);
  }

  /** Tells whether a call goes this way on objects of the route's class. */
  private static boolean takes(MethodInsnNode call, Route route) {
    if (call.getOpcode() == Opcodes.INVOKESPECIAL || !names(call, route.selected())) {
      return false;
    }
    Class<?> receiver = route.receiver();
    List<Class<?>> supertypes = new ArrayList<>(Resolver.superinterfaces(receiver));
    for (Class<?> type = receiver; type != null; type = type.getSuperclass()) {
      supertypes.add(type);
    }
    try {
      for (Class<?> named : supertypes) {
        if (Type.getInternalName(named).equals(call.owner)) {
          MethodInfo resolved = Resolver.method(named, call.name, call.desc);
          return Resolver.select(receiver, resolved) == route.selected();
        }
      }
      return false;
    } catch (LinkageError forTheSiteToThrow) {
      return false;
    }
  }

  private void dispatch(List<Way> ways, boolean isBlock, Runnable site) {
    String descriptor = Erasure.descriptor(ways.get(0).route().selected().descriptor(), false);
    Type[] operands = Type.getArgumentTypes(descriptor);
    int[] slots = new int[operands.length];
    for (int i = 0, free = code.firstScratchSlot(); i < operands.length; i++) {
      slots[i] = free;
      free += operands[i].getSize();
    }
    for (int i = operands.length - 1; i >= 0; i--) {
      code.store(slots[i], operands[i]);
    }
    boolean unconfirmed = code.confirmations.arePending();
    Label done = new Label();
    for (Way way : ways) {
      Label other = new Label();
      unlessOfClass(slots[0], way.route().receiver(), isBlock, other);
      code.confirmations.confirm();
      invokeBy(way, operands, slots, isBlock);
      code.goTo(done);
      code.mark(other);
      if (unconfirmed) {
        code.confirmations.noteLoad();
      }
    }
    load(operands, slots);
    outlining.include(site);
    code.mark(done);
  }

  private void unlessOfClass(int slot, Class<?> expected, boolean isBlock, Label other) {
    if (isBlock) {
      code.load(slot, REFERENCE);
      code.ifnull(other); // Stm has its own message for that.
    }
    code.load(slot, REFERENCE);
    code.invokevirtual("java/lang/Object", "getClass", "()Ljava/lang/Class;", false);
    if (!expected.isHidden() && code.original.owner().sharesPackageWith(expected)) {
      code.tconst(Type.getType(expected));
    } else {
      code.site(new Site.Known(expected), "()" + OBJECT);
    }
    code.ifacmpne(other);
  }

  private void invokeBy(Way way, Type[] operands, int[] slots, boolean isBlock) {
    MethodInfo callee = way.callee();
    List<MethodHandle> captured = way.route().captured();
    if (captured == null) {
      load(operands, slots);
    } else {
      for (MethodHandle getter : captured) {
        code.load(slots[0], REFERENCE);
        apply(getter);
      }
      MethodType given = way.route().selected().type().erase();
      int first = callee.type().parameterCount() - given.parameterCount();
      for (int i = 0; i < given.parameterCount(); i++) {
        code.load(slots[i + 1], operands[i + 1]);
        convert(given.parameterType(i), callee.type().parameterType(first + i));
      }
    }
    if (isBlock) {
      scopes.around(new AtomicMethod(callee.toString(), List.of(), false), () -> invoke(callee));
    } else {
      invoke(callee);
    }
    if (captured != null) {
      convertResult(callee.type().returnType(), way.route().selected().type().erase().returnType());
    }
  }

  private void convertResult(Class<?> from, Class<?> to) {
    if (to != void.class) {
      convert(from, to);
    } else if (from != void.class) {
      code.visitInsn(Type.getType(from).getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
    }
  }

  /** Casts, boxes, unboxes or widens the value on the stack, as a lambda's class would. */
  private void convert(Class<?> from, Class<?> to) {
    if (!to.isAssignableFrom(from)) {
      apply(MethodHandles.identity(from).asType(MethodType.methodType(to, from)));
    }
  }

  private void apply(MethodHandle function) {
    code.site(new Site.Linked(function), function.type().erase().toMethodDescriptorString());
  }

  private void load(Type[] operands, int[] slots) {
    for (int i = 0; i < operands.length; i++) {
      code.load(slots[i], operands[i]);
    }
  }

  private void invoke(MethodInfo callee) {
    String twin = cycle.classNameOf(callee).replace('.', '/');
    String descriptor = Erasure.twinDescriptor(callee.descriptor(), callee.isStatic());
    Runnable call =
        () -> {
          code.loadAttempt();
          code.invokestatic(twin, callee.name(), descriptor, false);
        };
    if (callee.isAtomic()) {
      scopes.around(callee.newAtomicMethod(), call);
    } else {
      call.run();
    }
  }
}
