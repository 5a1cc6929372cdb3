package org.tacitstm.benchmarks.workload;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tacitstm.benchmarks.scenario.Client;
import org.tacitstm.benchmarks.scenario.Scenario;

/** A check must pass after correct work, and must be able to fail. */
class ScenariosTest {
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"BANK", "CROWDED_BANK", "TREE_0"})
  void theCheckNoticesUpdatesThatNoClientMade(Workload workload) {
    Scenario scenario = workload.open(Contenders.SYNCHRONIZED, 1);
    Client client = new Client(0);
    while (client.tally() == 0) {
      scenario.step(client);
    }
    scenario.check(List.of(client));
    assertThrows(IllegalStateException.class, () -> scenario.check(List.of(new Client(0))));
  }
}
