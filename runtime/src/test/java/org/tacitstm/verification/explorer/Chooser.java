package org.tacitstm.verification.explorer;

/** Decides what an execution leaves open. */
interface Chooser {
  /** Returns one of {@code count} alternatives. */
  int choose(int count);

  /** Returns a number from 0 to {@code last}: any of a small range, else an end or the middle. */
  default long chooseNumber(long last) {
    int choice = choose((int) Math.min(last, 2) + 1);
    return last <= 2 || choice == 0 ? choice : choice == 1 ? last / 2 : last;
  }
}
