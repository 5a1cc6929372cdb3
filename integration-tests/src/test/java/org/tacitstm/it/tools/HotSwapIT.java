package org.tacitstm.it.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.Location;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.VMDisconnectEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tacitstm.annotation.Atomic;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jdk;
import org.tacitstm.it.harness.Jvm;

/** A debugger replaces a class's code while the program waits at a breakpoint. */
class HotSwapIT {
  static class Main {
    @Atomic
    static List<String> read() {
      return List.of("old", callee());
    }

    static String callee() {
      return "old";
    }

    static void pause() {}

    public static void main(String[] arguments) {
      System.out.println(read());
      pause();
      System.out.println(read());
    }
  }

  @ParameterizedTest
  @MethodSource("org.tacitstm.it.harness.Matrix#jdks")
  void transactionsRunTheNewCode(Jdk jdk) throws Exception {
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(each -> each.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> settings = connector.defaultArguments();
    settings.get("localAddress").setValue("127.0.0.1");
    settings.get("timeout").setValue("120000");
    String port = connector.startListening(settings).replaceFirst(".*:", "");
    Jvm jvm =
        Jvm.on(jdk)
            .timeout(Duration.ofMinutes(1))
            .agent()
            .flags("-agentlib:jdwp=transport=dt_socket,address=127.0.0.1:" + port);
    CompletableFuture<Exit> exit = CompletableFuture.supplyAsync(() -> jvm.run(Main.class));
    try {
      swapAtPause(connector.accept(settings));
    } finally {
      connector.stopListening(settings);
    }

    assertEquals(List.of("[old, old]", "[new, new]"), exit.get().assertQuietSuccess().lines());
  }

  private static void swapAtPause(VirtualMachine debugged) throws InterruptedException {
    ClassPrepareRequest loading = debugged.eventRequestManager().createClassPrepareRequest();
    loading.addClassFilter(Main.class.getName());
    loading.enable();
    while (true) {
      EventSet events = debugged.eventQueue().remove();
      for (Event event : events) {
        if (event instanceof ClassPrepareEvent loaded) {
          Location pause = loaded.referenceType().methodsByName("pause").get(0).location();
          debugged.eventRequestManager().createBreakpointRequest(pause).enable();
        } else if (event instanceof BreakpointEvent hit) {
          byte[] changed = ClassFiles.replacingLiteral(ClassFiles.of(Main.class), "old", "new");
          debugged.redefineClasses(Map.of(hit.location().declaringType(), changed));
        } else if (event instanceof VMDisconnectEvent) {
          return;
        }
      }
      events.resume();
    }
  }
}
