package org.tacitstm.it.differential;

import java.util.concurrent.Callable;
import org.tacitstm.it.support.Transactions.Code;

/**
 * Some code, the state that it works on, and what a rollback should make of it. Unless it says
 * otherwise, a snippet stays revocable, is undone wholly, and prints no warning.
 *
 * <pre>{@code
 * on("a list", () -> new ArrayList<>(List.of(1)), list -> list.add(2))
 * on("a counter", AtomicLong::new, AtomicLong::incrementAndGet).kept("incrementAndGet")
 * }</pre>
 *
 * @param state makes the objects that exist before the transaction, afresh for each run
 * @param code is run up to twice on one state, and returns what it saw
 * @param view shows the state without changing it; views and results are compared as text
 * @param warning a word of the warning that a rollback must have given, or the empty string
 */
record Snippet<S>(
    String name,
    Callable<S> state,
    Code<S> code,
    Code<S> view,
    boolean revocable,
    boolean undone,
    String warning) {

  /** Code that returns nothing. */
  interface Change<S> {
    void apply(S state) throws Throwable;
  }

  static <S> Snippet<S> doing(String name, Callable<S> state, Change<S> change) {
    return on(
        name,
        state,
        subject -> {
          change.apply(subject);
          return "done";
        });
  }

  static <S> Snippet<S> on(String name, Callable<S> state, Code<S> code) {
    return new Snippet<>(name, state, code, itself -> itself, true, true, "");
  }

  /** Returns a snippet that works only on objects that it makes itself. */
  static Snippet<String> local(String name, Callable<?> code) {
    return on(name, () -> "", unused -> code.call());
  }

  /** For a state whose {@code toString} does not show it. */
  Snippet<S> seenAs(Code<S> otherView) {
    return new Snippet<>(name, state, code, otherView, revocable, undone, warning);
  }

  /** It makes the transaction irrevocable, but is still undone. */
  Snippet<S> irrevocable() {
    return new Snippet<>(name, state, code, view, false, undone, warning);
  }

  /** Its change outlasts a rollback, which gives a warning that contains this word. */
  Snippet<S> kept(String call) {
    return new Snippet<>(name, state, code, view, false, false, call);
  }

  /** A rollback warns of a change that lies outside the view. */
  Snippet<S> warns(String call) {
    return new Snippet<>(name, state, code, view, revocable, undone, call);
  }

  /** It is real input or output, which outlasts a rollback with no warning. */
  Snippet<S> output() {
    return kept("");
  }
}
