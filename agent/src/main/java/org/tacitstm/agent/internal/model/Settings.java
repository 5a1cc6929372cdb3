package org.tacitstm.agent.internal.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URLConnection;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.link.Calls;
import org.tacitstm.agent.internal.link.Effects;
import org.tacitstm.agent.internal.link.Handles;
import org.tacitstm.agent.internal.link.Lookups;
import org.tacitstm.agent.internal.policy.Treatment;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Effects that change only the memory of an object for input or output: the settings of a socket or
 * a connection, and the position among a loader's services. On a shared object they are kept
 * changes. The effects that make such objects are here too, so that those count as new.
 */
final class Settings {
  private Settings() {}

  static boolean belongsTo(MethodInfo method) {
    Class<?> owner = method.declaringClass();
    return owner.getNestHost() == ServiceLoader.class
        || method.name().equals("openConnection")
        || Stream.of(
                Socket.class,
                ServerSocket.class,
                DatagramSocket.class,
                SocketFactory.class,
                ServerSocketFactory.class,
                URLConnection.class)
            .anyMatch(type -> type.isAssignableFrom(owner));
  }

  static MethodHandle of(MethodInfo method, Caller caller) throws Throwable {
    MethodHandle effect = Calls.below(Treatment.MODEL, method, caller);
    if (Stream.of("set", "add", "next").noneMatch(method.name()::startsWith)) {
      return Handles.after(effect, Lookups.named(Settings.class, "adopt"));
    }
    // A library adjusts its own connections as a part of its input and output.
    if (Provenance.of(caller.host()) != Provenance.APPLICATION) {
      return effect;
    }
    MethodHandle kept =
        Effects.effect(Treatment.KEEP, Calls.direct(method, caller), method, caller);
    return method.isStatic()
        ? kept
        : MethodHandles.guardWithTest(
            Handles.testing(0, Lookups.named(Settings.class, "isLocal"), effect), effect, kept);
  }

  static boolean isLocal(Object receiver, Attempt attempt) {
    return attempt.isLocal(receiver);
  }

  /** A handler from outside the JDK may hand out a shared object of its own class. */
  static @Nullable Object adopt(@Nullable Object made, Attempt attempt) {
    if (made != null && ClassInfo.isJdk(made.getClass())) {
      attempt.adopt(made);
    }
    return made;
  }
}
