package org.tacitstm.it.diagnostics;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import com.sun.jdi.AbsentInformationException;
import com.sun.jdi.Bootstrap;
import com.sun.jdi.LocalVariable;
import com.sun.jdi.Location;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.StackFrame;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.LocatableEvent;
import com.sun.jdi.event.VMDisconnectEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import com.sun.jdi.request.EventRequest;
import com.sun.jdi.request.StepRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.tacitstm.it.harness.Exit;
import org.tacitstm.it.harness.Jvm;

/** Runs {@link Debuggee} under JDI, setting line breakpoints in classes as they are prepared. */
final class Debugger {
  private static final long PATIENCE_MILLIS = 120_000;

  /** What jdb and IntelliJ IDEA ask to hear of. */
  static final List<String> NAMED_CLASS = List.of(Debuggee.class.getName());

  /** What VS Code asks to hear of. */
  static final List<String> WITH_NESTED_CLASSES =
      List.of(Debuggee.class.getName(), Debuggee.class.getName() + "$*");

  /** A place where the program stopped, and the variables that were visible there. */
  record Stop(String method, int line, Map<String, String> variables) {}

  record Session(List<Stop> stops, Exit exit) {}

  private final VirtualMachine vm;
  private final List<Integer> lines;
  private final List<Stop> stops = new ArrayList<>();
  private int stepsLeft;

  private Debugger(VirtualMachine vm, List<Integer> lines, int steps) {
    this.vm = vm;
    this.lines = lines;
    stepsLeft = steps;
  }

  /** Stops at some lines, and from the first stop also takes some steps into calls. */
  static Session debug(Jvm jvm, List<String> classPatterns, List<Integer> lines, int steps)
      throws Exception {
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(candidate -> candidate.transport().name().equals("dt_socket"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> arguments = connector.defaultArguments();
    arguments.get("localAddress").setValue("127.0.0.1");
    arguments.get("port").setValue("0");
    arguments.get("timeout").setValue(Long.toString(PATIENCE_MILLIS));
    String address = connector.startListening(arguments);
    Jvm debugged =
        jvm.flags(
            "-XX:TieredStopAtLevel=1",
            "-agentlib:jdwp=transport=dt_socket,address=127.0.0.1"
                + address.substring(address.lastIndexOf(':')));
    CompletableFuture<Exit> exit =
        CompletableFuture.supplyAsync(() -> debugged.run(Debuggee.class));
    Debugger debugger;
    try {
      debugger = new Debugger(connector.accept(arguments), lines, steps);
    } finally {
      connector.stopListening(arguments);
    }
    debugger.runToEnd(classPatterns);
    return new Session(debugger.stops, exit.join());
  }

  private void runToEnd(List<String> classPatterns) throws Exception {
    for (String pattern : classPatterns) {
      ClassPrepareRequest request = vm.eventRequestManager().createClassPrepareRequest();
      request.addClassFilter(pattern);
      request.enable();
    }
    while (true) {
      EventSet events = vm.eventQueue().remove(PATIENCE_MILLIS);
      assertNotNull(events, "the program neither stopped nor ended");
      for (Event event : events) {
        if (event instanceof VMDisconnectEvent) {
          return;
        } else if (event instanceof ClassPrepareEvent prepared) {
          setBreakpoints(prepared.referenceType());
        } else if (event instanceof LocatableEvent stop) {
          note(stop.thread().frame(0));
          step(stop);
        }
      }
      if (events.suspendPolicy() != EventRequest.SUSPEND_NONE) {
        events.resume();
      }
    }
  }

  private void setBreakpoints(ReferenceType type) {
    for (int line : lines) {
      for (Location location : locationsOf(type, line)) {
        vm.eventRequestManager().createBreakpointRequest(location).enable();
      }
    }
  }

  private static List<Location> locationsOf(ReferenceType type, int line) {
    try {
      return type.locationsOfLine(line);
    } catch (AbsentInformationException hasNoLines) {
      return List.of();
    }
  }

  private void note(StackFrame frame) throws AbsentInformationException {
    Map<String, String> variables = new TreeMap<>();
    for (LocalVariable variable : frame.visibleVariables()) {
      variables.put(variable.name(), String.valueOf(frame.getValue(variable)));
    }
    if (frame.thisObject() != null) {
      variables.put("this", frame.thisObject().toString());
    }
    variables.replaceAll((name, value) -> value.replaceAll("instance of .*\\.|\\(id=.*", ""));
    stops.add(new Stop(frame.location().method().name(), frame.location().lineNumber(), variables));
  }

  private void step(LocatableEvent from) {
    vm.eventRequestManager().deleteEventRequests(vm.eventRequestManager().stepRequests());
    if (stepsLeft-- > 0) {
      StepRequest step =
          vm.eventRequestManager()
              .createStepRequest(from.thread(), StepRequest.STEP_LINE, StepRequest.STEP_INTO);
      List.of("java.*", "jdk.*", "sun.*", "org.tacitstm.agent.*")
          .forEach(step::addClassExclusionFilter);
      step.enable();
    }
  }
}
