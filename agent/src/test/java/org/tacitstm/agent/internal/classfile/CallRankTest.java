package org.tacitstm.agent.internal.classfile;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CallRankTest {
  private static List<CallRank> methods(int count) {
    return Stream.generate(CallRank::new).limit(count).toList();
  }

  @Test
  void admittedCallsNeverRecurse() {
    Random random = new Random(1);
    int count = 12;
    for (int program = 0; program < 500; program++) {
      List<CallRank> methods = methods(count);
      boolean[][] reaches = new boolean[count][count];
      for (int call = 0; call < 100; call++) {
        int caller = random.nextInt(count);
        int callee = random.nextInt(count);
        if (methods.get(caller).admitCallTo(methods.get(callee))) {
          assertFalse(caller == callee || reaches[callee][caller]);
          for (int from = 0; from < count; from++) {
            for (int to = 0; to < count; to++) {
              reaches[from][to] |=
                  (from == caller || reaches[from][caller])
                      && (to == callee || reaches[callee][to]);
            }
          }
        }
      }
    }
  }

  @Test
  void aHelperIsAdmittedAtEveryDepth() {
    List<CallRank> chain = methods(20);
    CallRank helper = new CallRank();
    for (int depth = 1; depth < chain.size(); depth++) {
      assertTrue(chain.get(depth - 1).admitCallTo(helper));
      assertTrue(chain.get(depth - 1).admitCallTo(chain.get(depth)));
    }
  }
}
