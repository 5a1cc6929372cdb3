package org.tacitstm.agent.internal.twin;

import static org.tacitstm.agent.internal.twin.Erasure.ATTEMPT;
import static org.tacitstm.agent.internal.twin.Erasure.OBJECT;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.FieldInfo;
import org.tacitstm.agent.internal.classfile.Resolver;
import org.tacitstm.internal.barrier.FinalBarriers;
import org.tacitstm.internal.barrier.PlainAccess;
import org.tacitstm.internal.barrier.VolatileBarriers;
import org.tacitstm.internal.memory.Fields;
import org.tacitstm.internal.memory.JdkInternals;
import org.tacitstm.internal.memory.Kind;
import org.tacitstm.internal.memory.Memory;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Translates field instructions. They are resolved now, so that the offset is a constant and a
 * barrier is a plain static call, which is cheap to link, to interpret and to inline.
 */
final class FieldAccesses {
  private final TwinCode code;
  private final AccessGuards guards;
  private boolean wroteFinalField;

  FieldAccesses(TwinCode code, AccessGuards guards) {
    this.code = code;
    this.guards = guards;
  }

  boolean wroteFinalField() {
    return wroteFinalField;
  }

  void translate(FieldInsnNode access) {
    int opcode = access.getOpcode();
    boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
    boolean isStore = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
    String receiver = isStatic ? "" : OBJECT;
    String value = Erasure.of(Type.getType(access.desc));
    if (code.isEmbedded()) {
      code.loadAttempt();
      code.site(
          new Site.Field(code.host(), (FieldInsnNode) access.clone(Map.of())),
          "(" + receiver + (isStore ? value + ATTEMPT + ")V" : ATTEMPT + ")" + value));
      return;
    }
    Class<?> named;
    FieldInfo field;
    try {
      named = ClassInfo.load(access.owner, code.host());
      field = Resolver.field(named, access.name, access.desc);
      if (field.isStatic() != isStatic) {
        throw new IncompatibleClassChangeError(named.getName() + "." + access.name);
      }
    } catch (LinkageError unresolved) {
      code.site(
          new Site.Failure(unresolved),
          isStore ? "(" + receiver + value + ")V" : "(" + receiver + ")" + value);
      return;
    }
    if (isStatic && !JdkInternals.isInitialized(field.owner().type())) {
      code.initialization(new Site.LoadedInitialization(field.owner().type()));
    }
    if (isStore) {
      store(field, named, access);
    } else if (!isStatic || !field.isFinal()) {
      load(field, named, access);
    } else if (field.isAccessibleBeside(code.host())) {
      access.accept(code);
    } else {
      code.site(new Site.StaticFinal(field), "()" + Erasure.of(Type.getType(access.desc)));
    }
    if (!isStore
        && field.isFinal()
        && access.desc.startsWith("[")
        && code.flavor == Flavor.LOGGED) {
      noteArray(field);
    }
  }

  private void noteArray(FieldInfo field) {
    code.dup();
    code.loadAttempt();
    code.swap(); // array, attempt, array
    code.aconst(field.owner().type().getName() + "." + field.name());
    code.invokevirtual(
        Type.getInternalName(Attempt.class),
        "noteArray",
        "(" + OBJECT + "Ljava/lang/String;)V",
        false);
  }

  private void load(FieldInfo field, Class<?> named, FieldInsnNode access) {
    boolean isPlain = field.isFinal() || isOfNewReceiver(field, access);
    boolean isTracked = !isPlain && !field.isUntracked();
    Class<?> barriers = isPlain ? PlainAccess.class : barriersFor(field, code.flavor.loadBarriers);
    if (code.flavor == Flavor.LOCKING && barriers == PlainAccess.class && isTracked) {
      if (field.isStatic()) {
        pushBase(field, named);
      }
      guards.beforeLoad(field, access);
      if (field.isStatic()) {
        code.pop();
      }
    }
    if (barriers == PlainAccess.class && field.isAccessibleBeside(code.host())) {
      // The instruction itself is better: the JIT will not move a load of a reference by offset.
      if (!field.isStatic()) {
        pushBase(field, named);
      }
      access.accept(code);
    } else {
      loadByOffset(field, named, barriers);
    }
    if (isTracked) {
      code.afterLoad();
    }
  }

  private void loadByOffset(FieldInfo field, Class<?> named, Class<?> barriers) {
    pushBase(field, named);
    code.iconst(field.offset());
    if (barriers == PlainAccess.class && shortcutFor(field) != null) {
      String value = Erasure.of(Type.getType(field.descriptor()));
      code.call(Fields.class, "load" + shortcutFor(field), "(" + OBJECT + "I)" + value);
    } else if (field.kind() == Kind.REFERENCE) {
      code.callBarrier(barriers, "loadReference", OBJECT + "I", OBJECT);
    } else {
      code.iconst(field.kind());
      code.callBarrier(barriers, "load", OBJECT + "II", "J");
      code.fromBits(field.kind());
    }
    if (field.isUntracked() && field.isVolatile()) {
      code.call(Memory.class, "acquireFence", "()V");
    }
  }

  private void store(FieldInfo field, Class<?> named, FieldInsnNode access) {
    Class<?> barriers = barriersFor(field, code.flavor.storeBarriers);
    if (field.isFinal()) {
      // Old class files may assign a final field anywhere. It is read plainly, so write in place.
      barriers = code.original.isConstructor() ? PlainAccess.class : FinalBarriers.class;
      wroteFinalField = true;
    } else if (isOfNewReceiver(field, access)) {
      barriers = PlainAccess.class;
    }
    boolean keeps =
        code.flavor == Flavor.KEEPING
            && (barriers == VolatileBarriers.class || barriers == FinalBarriers.class);
    if (keeps) {
      barriers = code.flavor.storeBarriers;
    }
    if (barriers != PlainAccess.class || field.isUntracked()) {
      code.confirmations.beforeStore(barriers); // Otherwise the object is being constructed.
    }
    boolean guarded = code.guarded && barriers == code.flavor.storeBarriers;
    if (guarded) {
      barriers = PlainAccess.class;
    }
    boolean fenced = keeps || (field.isUntracked() && field.isVolatile());
    if (fenced) {
      code.call(Memory.class, "releaseFence", "()V");
    }
    if (barriers == PlainAccess.class && shortcutFor(field) != null) {
      Type value = Type.getType(field.descriptor());
      if (!field.isStatic() && value.getSize() == 2) {
        code.dup2X1();
        code.pop2();
      } else if (!field.isStatic()) {
        code.swap();
      }
      pushBase(field, named); // value, base
      if (guarded) {
        guards.beforeStore(field, access);
      }
      code.iconst(field.offset());
      code.call(
          Fields.class, "store" + shortcutFor(field), "(" + Erasure.of(value) + OBJECT + "I)V");
    } else if (field.kind() == Kind.REFERENCE) {
      if (!field.isStatic()) {
        code.swap(); // value, receiver
      }
      pushBase(field, named); // value, base
      code.swap(); // base, value
      code.iconst(field.offset());
      code.callBarrier(barriers, "storeReference", OBJECT + OBJECT + "I", "V");
    } else {
      code.toBits(field.kind());
      if (!field.isStatic()) {
        code.dup2X1();
        code.pop2(); // bits, receiver
      }
      pushBase(field, named); // bits, base
      if (guarded) {
        guards.beforeStore(field, access);
      }
      code.dupX2();
      code.pop(); // base, bits
      code.iconst(field.offset());
      code.iconst(field.kind());
      code.callBarrier(barriers, "store", OBJECT + "JII", "V");
    }
    if (fenced) {
      code.call(Memory.class, "fullFence", "()V");
    }
  }

  /**
   * Returns the end of the names of the methods in {@link Fields} that serve a field, if any do.
   */
  static @Nullable String shortcutFor(FieldInfo field) {
    return switch (field.kind()) {
      case Kind.INT -> "Int";
      case Kind.LONG -> "Long";
      case Kind.REFERENCE -> "Reference";
      default -> null;
    };
  }

  private boolean isOfNewReceiver(FieldInfo field, FieldInsnNode access) {
    return !field.isVolatile() && code.onNewReceiver.contains(access);
  }

  /** Pushes a static field's base, or casts a receiver so that the JIT knows the field meant. */
  private void pushBase(FieldInfo field, Class<?> named) {
    if (!field.isStatic()) {
      code.checkcast(Type.getType(named));
    } else if (field.owner().type() == named) {
      code.tconst(Type.getType(named));
    } else {
      code.site(new Site.Known(field.owner().type()), "()" + OBJECT);
    }
  }

  private static Class<?> barriersFor(FieldInfo field, Class<?> tracked) {
    if (field.isUntracked()) {
      return PlainAccess.class;
    }
    return field.isVolatile() ? VolatileBarriers.class : tracked;
  }
}
