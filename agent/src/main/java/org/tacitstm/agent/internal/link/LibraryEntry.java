package org.tacitstm.agent.internal.link;

import java.io.Closeable;
import java.io.OutputStream;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.barrier.LibraryCall;
import org.tacitstm.internal.log.LocationVisitor;
import org.tacitstm.internal.transaction.Attempt;

/**
 * One call from tracked code into keeping twins. It knows whom to blame for their changes, and the
 * containers that tracked code has lent to them, as arguments or as results of its own methods.
 */
@SuppressWarnings("unused") // The private static methods are called through handles.
public final class LibraryEntry extends LibraryCall {
  private final @Nullable LibraryCall outer;
  private final Door door;
  private final @Nullable Object receiver;

  private @Nullable Set<Object> lent;
  private boolean hasChanged;
  private @Nullable LocationVisitor stores;

  /**
   * What all entries at one place have in common.
   *
   * @param concernsCaller whether the caller's fields may have to stay in step with the changes
   */
  private record Door(KeepingSite site, Class<?> callee, boolean quiet, boolean concernsCaller) {}

  private LibraryEntry(Door door, @Nullable Object receiver) {
    outer = innermost();
    this.door = door;
    this.receiver = receiver;
  }

  /**
   * Makes a call of a keeping twin an entry.
   *
   * @param quiet whether its changes are only to the library's own caches or bookkeeping
   */
  static MethodHandle around(MethodHandle twin, MethodInfo method, boolean quiet, Caller caller) {
    MethodHandle call = twin;
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    for (int i = 0; i < parameters.length; i++) {
      if (mayBeContainer(parameters[i])) {
        call = Handles.filtering(method.isStatic() ? i : i + 1, own("lend"), call);
      }
    }
    boolean isJdks =
        ClassInfo.isJdk(method.declaringClass()) && !LibraryCalls.isLibrary(caller.host());
    Remedy remedy = isJdks ? Remedy.JDK_OBJECT : Remedy.LIBRARY;
    KeepingSite site = new KeepingSite(method.toString(), caller.host(), caller.location(), remedy);
    boolean concernsCaller = !quiet && WatchedCalls.mayBelongToCaller(method, caller);
    MethodHandle enter =
        own("enter").bindTo(new Door(site, method.declaringClass(), quiet, concernsCaller));
    return MethodHandles.foldArguments(
        MethodHandles.tryFinally(call, leaving(call.type().returnType())),
        method.isStatic() ? enter.bindTo(null) : enter);
  }

  /** For a call from a keeping twin back to tracked code. */
  static MethodHandle lendingResult(MethodHandle call, MethodInfo method) {
    return mayBeContainer(Type.getReturnType(method.descriptor())) ? lendingResult(call) : call;
  }

  public static MethodHandle lendingResult(MethodHandle call) {
    return Handles.after(call, own("lend"));
  }

  static boolean canBeLent(Class<?> type) {
    return Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type)
        || Appendable.class.isAssignableFrom(type)
        || OutputStream.class.isAssignableFrom(type);
  }

  @Override
  protected void beforeChange(Attempt attempt) {
    if (hasChanged) {
      return;
    }
    boolean quiet =
        door.quiet() || (receiver instanceof Closeable && Parts.includeDevice(receiver, attempt));
    if (quiet) {
      door.site().beforeQuietChange(attempt);
    } else {
      door.site().beforeChange(attempt);
    }
    if (door.concernsCaller()) {
      WatchedCalls.report(door, door.callee(), quiet, attempt);
    }
    hasChanged = true;
  }

  @Override
  protected void beforeStore(Object base, long offset, Attempt attempt) {
    if (stores == null) {
      stores = ObjectsInStep.keptStores(door.quiet() ? door.site() : null, attempt);
    }
    stores.visit(base, offset);
  }

  /** What is passed as an {@code Object} is an element, which the library may come to own. */
  private static boolean mayBeContainer(Type type) {
    return type.getSort() == Type.OBJECT
        && !type.getInternalName().equals("java/lang/Object")
        && !type.getInternalName().equals("java/lang/String");
  }

  private static MethodHandle leaving(Class<?> result) {
    MethodHandle leave = own("leave");
    if (result != void.class) {
      leave = MethodHandles.foldArguments(MethodHandles.identity(result), leave);
    }
    return MethodHandles.dropArguments(leave, 0, Throwable.class);
  }

  private static MethodHandle own(String name) {
    return Lookups.named(LibraryEntry.class, name);
  }

  private static void enter(Door door, @Nullable Object receiver) {
    setInnermost(new LibraryEntry(door, receiver));
  }

  private static void leave() {
    if (innermost() instanceof LibraryEntry entry) {
      setInnermost(entry.outer);
    }
  }

  private static @Nullable Object lend(@Nullable Object object, Attempt attempt) {
    if (object != null
        && canBeLent(object.getClass())
        && innermost() instanceof LibraryEntry entry) {
      if (entry.lent == null) {
        entry.lent = Collections.newSetFromMap(new IdentityHashMap<>(2));
      }
      entry.lent.add(object);
    }
    return object;
  }

  private static boolean isLent(@Nullable Object object, Attempt attempt) {
    return innermost() instanceof LibraryEntry entry
        && entry.lent != null
        && entry.lent.contains(object);
  }
}
