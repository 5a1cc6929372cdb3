package org.tacitstm.benchmarks.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class MachineTest {
  @Test
  void namesTheProcessorWithItsGeneration() {
    List<String> cpuInfo =
        List.of("model name\t: AMD EPYC", "cpu family\t: 23", "model\t\t: 1", "", "model\t\t: 2");
    assertEquals("AMD EPYC (family 23, model 1)", Machine.processor(cpuInfo));
  }

  @Test
  void makesDoWithWhatTheSystemTells() {
    assertEquals("Neoverse", Machine.processor(List.of("model name : Neoverse")));
    assertEquals(System.getProperty("os.arch"), Machine.processor(List.of()));
  }
}
