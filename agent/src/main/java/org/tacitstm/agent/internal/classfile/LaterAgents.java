package org.tacitstm.agent.internal.classfile;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodType;
import java.security.ProtectionDomain;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.tacitstm.agent.internal.AgentJar;
import org.tacitstm.agent.internal.Log;
import org.tacitstm.internal.memory.JdkInternals;

/**
 * Sees what the agents that were loaded after Tacit make of a class.
 *
 * <p>The JVM calls agents in the order of their loading. So when there are signs of a later one,
 * this jar is loaded once more, by its {@code Launcher-Agent-Class}, to get the last place in line.
 */
public final class LaterAgents implements ClassFileTransformer {
  /** By class: whether it has been seen to redefine others. A new one may be a new agent. */
  private static final ClassValue<AtomicBoolean> KNOWN_REDEFINERS =
      new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> redefiner) {
          return new AtomicBoolean();
        }
      };

  private static final LaterAgents OBSERVER = new LaterAgents();
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private static volatile boolean mayBeOvertaken = agentsOnCommandLine() > 1;
  private static volatile @Nullable Instrumentation lastPlace;

  private LaterAgents() {}

  /** Called by the JVM, from {@link #takeLastPlace}. */
  public static void agentmain(@Nullable String arguments, Instrumentation place) {
    place.addTransformer(OBSERVER, true);
    Instrumentation previous = lastPlace;
    lastPlace = place;
    if (previous != null) {
      previous.removeTransformer(OBSERVER);
    }
  }

  static void noteRedefiner(Class<?> redefiner) {
    if (!KNOWN_REDEFINERS.get(redefiner).getAndSet(true)) {
      mayBeOvertaken = true;
    }
  }

  /** Gets behind any later agents. Returns false if there has never been a sign of one. */
  static synchronized boolean watch() {
    if (mayBeOvertaken) {
      mayBeOvertaken = false;
      takeLastPlace();
    }
    return lastPlace != null;
  }

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader,
      String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] bytes) {
    ClassBytes.noteOutcome(redefined, bytes);
    return null;
  }

  private static void takeLastPlace() {
    try {
      JdkInternals.trustedLookup()
          .findStatic(
              Class.forName("sun.instrument.InstrumentationImpl"),
              "loadAgent",
              MethodType.methodType(void.class, String.class))
          .invokeExact(AgentJar.file().getPath());
    } catch (Throwable failure) {
      mayBeOvertaken = true; // The next class tries again.
      if (!WARNED.getAndSet(true)) {
        Log.warn("transactions may miss what agents loaded after Tacit do to classes: " + failure);
      }
    }
  }

  private static int agentsOnCommandLine() {
    int agents = 0;
    for (String option : JdkInternals.jvmOptions()) {
      if (option.startsWith("-javaagent:") || option.startsWith("-agentpath:")) {
        agents++;
      }
    }
    return agents;
  }
}
