package org.tacitstm.benchmarks.startup;

import java.lang.instrument.Instrumentation;
import net.bytebuddy.agent.builder.AgentBuilder;
import net.bytebuddy.matcher.ElementMatchers;

/** A Byte Buddy agent that changes no class. */
public final class IdleAgent {
  private IdleAgent() {}

  public static void premain(String arguments, Instrumentation instrumentation) {
    new AgentBuilder.Default()
        .type(ElementMatchers.none())
        .transform((builder, type, loader, module, domain) -> builder)
        .installOn(instrumentation);
  }
}
