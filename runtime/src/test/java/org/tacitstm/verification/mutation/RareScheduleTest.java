package org.tacitstm.verification.mutation;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The unchanged algorithms pass these. {@link MutationReport} shows that each can fail. */
class RareScheduleTest {
  static List<RareSchedule> schedules() {
    return RareSchedule.all();
  }

  @ParameterizedTest
  @MethodSource("schedules")
  void endsWithoutAViolation(RareSchedule schedule) {
    assertDoesNotThrow(schedule::run);
  }
}
