package org.tacitstm.agent.internal.link;

import java.io.Closeable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.tacitstm.agent.internal.classfile.ClassInfo;
import org.tacitstm.agent.internal.classfile.MethodInfo;
import org.tacitstm.agent.internal.kept.KeepingSite;
import org.tacitstm.agent.internal.kept.Remedy;
import org.tacitstm.agent.internal.library.Provenance;
import org.tacitstm.agent.internal.library.SelfSynchronization;
import org.tacitstm.agent.internal.library.Signs;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.transaction.Attempt;

/**
 * Calls into code that is taken for plain, but may reach an effect in a way that its class file
 * does not show: through a function, a field of any type, or many helpers. If one turns up beneath
 * such a call, with none of the application's code in between, {@link ObjectsInStep} is told.
 */
@SuppressWarnings("unused") // The private static methods are called through handles.
final class WatchedCalls {
  /** The JDK's iterators that fetch ahead from a source of any kind, such as a file's lines. */
  private static final List<String> ADAPTERS =
      List.of(
          "java.io.BufferedReader$",
          "java.util.Scanner$",
          "java.util.Spliterators$",
          "java.util.stream.StreamSpliterators$");

  private final MethodInfo method;
  private final KeepingSite site;

  /** The application made the call, so what it has set off is no concern of a call further out. */
  private final boolean isOutermost;

  /** The effects beneath one call under way, and the place in the code of the latest. */
  private record Finding(int depth, Object source, Set<EffectPath> paths) {}

  /** One for each call under way that has any, the innermost first. */
  private static final class Findings {
    final Deque<Finding> stack = new ArrayDeque<>();
  }

  private WatchedCalls(MethodInfo method, Caller caller) {
    this.method = method;
    site = new KeepingSite(method.toString(), caller.host(), caller.location(), Remedy.LIBRARY);
    isOutermost = Provenance.of(caller.host()) == Provenance.APPLICATION;
  }

  static boolean isAdapter(Class<?> type) {
    for (String prefix : ADAPTERS) {
      if (type.getName().startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  /** Watches a call of a tracked twin, if it leads into a library or an adapter from outside. */
  static MethodHandle around(
      MethodHandle twin, MethodInfo method, Class<?> receiver, Caller caller) {
    Provenance from = Provenance.of(caller.host());
    boolean crosses =
        ClassInfo.isJdk(receiver) ? from == Provenance.APPLICATION : from != Provenance.LIBRARY;
    if (!crosses || method.isConstructor() || Signs.isQuestion(method.name())) {
      return twin;
    }
    boolean isIdle =
        method.isStatic()
            && !mayBeGivenState(method)
            && !Ownership.hasStaticState(method.declaringClass());
    if (isIdle || SelfSynchronization.isRuledOut(method, receiver)) {
      return twin;
    }
    MethodHandle body = MethodHandles.dropArguments(twin, 0, long.class);
    MethodType type = body.type().changeReturnType(void.class);
    int attempt = Handles.attemptIndex(body);
    MethodHandle cleanup =
        MethodHandles.guardWithTest(
            MethodHandles.permuteArguments(
                own("leave"), type.changeReturnType(boolean.class), attempt),
            own("settle")
                .bindTo(new WatchedCalls(method, caller))
                .asCollector(1, Object[].class, attempt - 1)
                .asType(type),
            MethodHandles.empty(type));
    Class<?> result = twin.type().returnType();
    if (result != void.class) {
      MethodHandle passOn =
          MethodHandles.dropArguments(MethodHandles.identity(result), 1, type.parameterList());
      cleanup = MethodHandles.foldArguments(passOn, 1, cleanup);
    }
    return MethodHandles.foldArguments(
        MethodHandles.tryFinally(body, MethodHandles.dropArguments(cleanup, 0, Throwable.class)),
        MethodHandles.permuteArguments(
            own("enter"), twin.type().changeReturnType(long.class), attempt - 1));
  }

  /**
   * Has a call that cannot be undone, and that runs irrevocably, report to the watched calls.
   *
   * @param isQuiet whether a rollback leaves it behind with no warning
   */
  static MethodHandle reporting(
      MethodHandle call, MethodInfo method, boolean isQuiet, Caller caller) {
    if (!mayBelongToCaller(method, caller)) {
      return call;
    }
    MethodHandle report =
        MethodHandles.insertArguments(own("report"), 0, call, method.declaringClass(), isQuiet);
    return Handles.before(report, call);
  }

  /**
   * Tells whether the caller's own fields may have to stay in step with what a call changes. They
   * need not with a static cache or counter from which the caller only draws a value.
   */
  static boolean mayBelongToCaller(MethodInfo callee, Caller caller) {
    return Provenance.of(caller.host()) != Provenance.APPLICATION
        && !Signs.isQuestion(callee.name())
        && !(isDraw(callee) && Ownership.isOnlyStatic(callee, caller.host()));
  }

  /** Notes an effect of an irrevocable transaction. Its source stands for the place in the code. */
  static void report(Object source, Class<?> callee, boolean isQuiet, Attempt attempt) {
    int depth = attempt.watchedCalls;
    if (depth == 0) {
      return;
    }
    Finding known = findings(attempt).peek();
    if (known == null || known.depth() != depth || known.source() != source) {
      add(depth, source, Set.of(EffectPath.onStack(callee, isQuiet)), attempt);
    }
  }

  private static boolean isDraw(MethodInfo callee) {
    return !callee.descriptor().endsWith(")V")
        && !callee.descriptor().endsWith(")Z")
        && !callee.name().startsWith("remove")
        && !callee.declaringClass().getName().startsWith("java.nio.");
  }

  private static boolean mayBeGivenState(MethodInfo method) {
    for (Type parameter : Type.getArgumentTypes(method.descriptor())) {
      String name = parameter.getClassName();
      if (parameter.getSort() == Type.OBJECT
          && (!name.startsWith("java.")
              || name.startsWith("java.io.")
              || name.endsWith("terator")
              || name.endsWith("Appendable"))) {
        return true;
      }
    }
    return false;
  }

  private static void add(int depth, Object source, Set<EffectPath> paths, Attempt attempt) {
    Deque<Finding> findings = findings(attempt);
    boolean isKnown = !findings.isEmpty() && findings.getFirst().depth() == depth;
    Set<EffectPath> all = isKnown ? findings.pop().paths() : new HashSet<>();
    all.addAll(paths);
    findings.push(new Finding(depth, source, all));
    attempt.watchedCallWithEffect = depth;
  }

  private static Deque<Finding> findings(Attempt attempt) {
    return attempt.transaction().notes(Findings.class, Findings::new).stack;
  }

  private static long enter(Attempt attempt) {
    attempt.watchedCalls++;
    return attempt.undo().position();
  }

  /** Returns whether an effect has turned up beneath the call. */
  private static boolean leave(Attempt attempt) {
    return attempt.watchedCalls-- == attempt.watchedCallWithEffect;
  }

  private void settle(long position, @Nullable Object[] operands, Attempt attempt) {
    Deque<Finding> findings = findings(attempt);
    Finding finding = findings.pop();
    attempt.watchedCallWithEffect = findings.isEmpty() ? 0 : findings.getFirst().depth();
    for (EffectPath path : finding.paths()) {
      for (Object root : concerned(path, operands)) {
        // A stream's or an iterator's buffer is part of its input or output.
        boolean isSilent =
            !path.isQuiet() || root instanceof Closeable || isAdapter(root.getClass());
        ObjectsInStep.note(root, position, isSilent ? null : site, attempt);
      }
    }
    if (!isOutermost && finding.depth() > 1) {
      add(finding.depth() - 1, this, finding.paths(), attempt);
    }
  }

  /** Returns the operands that an effect may belong to, and a class for its static fields. */
  private List<Object> concerned(EffectPath path, @Nullable Object[] operands) {
    List<Object> roots = new ArrayList<>();
    Class<?> owner =
        method.declaringClass().isHidden()
            ? method.declaringClass().getNestHost()
            : method.declaringClass();
    if (!method.declaringClass().isHidden() && !path.leadsThrough(owner)) {
      return roots;
    }
    boolean isCalleesOwn = true;
    for (int i = method.isStatic() ? 0 : 1; i < operands.length; i++) {
      Object argument = operands[i];
      if (argument != null) {
        isCalleesOwn &= !path.endsInStream(argument);
        if (isWatched(argument.getClass()) && path.leadsThrough(argument.getClass())) {
          roots.add(argument);
        }
      }
    }
    // A plain structure that is only filled from a stream, or printed to one, is still undone.
    if (isCalleesOwn) {
      Object first = operands.length == 0 ? null : operands[0];
      if (first != null && (!method.isStatic() || isWatched(first.getClass()))) {
        roots.add(first);
      }
      if (LibraryCalls.isLibrary(owner)) {
        roots.add(owner);
      }
    }
    return roots;
  }

  private static boolean isWatched(Class<?> type) {
    return LibraryCalls.isLibrary(type) || isAdapter(type);
  }

  private static MethodHandle own(String name) {
    return Lookups.named(WatchedCalls.class, name);
  }
}
