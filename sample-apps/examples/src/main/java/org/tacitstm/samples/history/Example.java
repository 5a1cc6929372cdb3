package org.tacitstm.samples.history;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The built-in histories. The lecture is Kuznetsov and Guerraoui's, and the rest name a paper. */
enum Example {
  LOST_UPDATE("r1(x) r2(x) w1(x) w2(x) c1 c2", "Two increments start from the same value."),
  WRITE_SKEW(
      "r1(x) r2(y) w1(y) w2(x) c1 c2", "Each transaction writes what the other one has read."),
  DIVISION_BY_ZERO(
      "w0(x,1) w0(y,2) c0 r2(y) r1(x) w1(x,2) r1(y) w1(y,3) c1 r2(x) a2",
      "The lecture, slide 34: x < y always holds, but T2 would compute 1 / (y - x) as 1 / 0."),
  INFINITE_LOOP(
      "w0(x,1) w0(y,2) c0 r2(y) w1(x,3) w1(y,6) c1 r2(x)",
      "The lecture, slide 35: T2 would count up from x until it reaches y, and so never end."),
  DIRTY_READ(
      "w1(x,1) r2(x)->1 a1 c2",
      "After the lecture's slide 42: T2 sees a write that is never committed."),
  REAL_TIME(
      "w1(x,1) c1 r2(x)->0 c2",
      "After the lecture's slide 27: T2 must be ordered first, though it began after T1 ended."),
  PERMISSIVE(
      "((write,v1),p1) ((read,v1),p2) ((write,v2),p2) (commit,p1) (commit,p2)",
      "The AVSTM paper, section 2: T2 can be ordered before T1, but validating its read aborts it."),
  COMMIT_IN_THE_PAST(
      "((write,v1),p1) ((write,v2),p2) ((read,v1),p2) (commit,p1) (commit,p2)",
      "The AVSTM paper, section 3.3: T2 commits at a point before that of T1."),
  INVISIBLE_READS(
      "r0(z) w0(x) w3(z) c3 r2(x) c2 c0 r1(x) c1",
      "The LP paper, figure 2c: T0 precedes T3, which precedes T2, which precedes T0."),
  LATE_READ(
      "r1(x) w2(y) c2 r1(y) c1",
      "The hybrid paper, section 3: TL2 aborts T1 over a transaction that has already ended."),
  SLOW_READER(
      "slow1 r1(x) w2(y) c2 r1(y) c1",
      "The hybrid paper, figure 1b: a fast writer commits beside a slow reader of other data."),
  SLOW_VALIDATION(
      "slow1 r1(x) w2(y) c2 w3(x) w3(y) c3 r1(y) a1",
      "After the hybrid paper's figure 1c: only by checking x again can T1 tell that y is too new.");

  final String text;
  final String point;

  Example(String text, String point) {
    this.text = text;
    this.point = point;
  }

  static Optional<Example> named(String name) {
    return Arrays.stream(values()).filter(each -> each.label().equalsIgnoreCase(name)).findAny();
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
