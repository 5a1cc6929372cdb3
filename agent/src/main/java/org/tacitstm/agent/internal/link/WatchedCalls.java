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
import org.tacitstm.agent.internal.library.UserFrames;
import org.tacitstm.agent.internal.twin.Caller;
import org.tacitstm.internal.memory.Backtrace;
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

  /** Collections ask these of their elements, whose state is not theirs. */
  private static final Set<String> QUESTIONS =
      Set.of("compareTo", "equals", "hashCode", "toString");

  private static final ClassValue<Provenance> OF_FRAMES =
      new ClassValue<>() {
        @Override
        protected Provenance computeValue(Class<?> type) {
          return UserFrames.isTacits(type.getName())
              ? Provenance.PLATFORM
              : Provenance.of(UserFrames.original(type));
        }
      };

  private final MethodInfo method;
  private final KeepingSite site;

  /** The application made the call, so what it has set off is no concern of a call further out. */
  private final boolean isOutermost;

  /** An effect, and the classes whose frames lay between it and the application's code. */
  private record Finding(int depth, Object source, Set<String> classes, boolean isQuiet) {}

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
    if (!crosses || method.isConstructor() || QUESTIONS.contains(method.name())) {
      return twin;
    }
    boolean hasSubject = !method.isStatic() || worksOnFirstArgument(method);
    if (!hasSubject && !Ownership.hasStaticState(method.declaringClass())) {
      return twin;
    }
    MethodHandle leave = own("leave").bindTo(new WatchedCalls(method, caller));
    MethodHandle body = MethodHandles.dropArguments(twin, 0, long.class);
    MethodType type = body.type().changeReturnType(void.class);
    int attempt = Handles.attemptIndex(body);
    MethodHandle cleanup =
        hasSubject
            ? MethodHandles.permuteArguments(leave, type, 0, 1, attempt)
            : MethodHandles.permuteArguments(
                MethodHandles.insertArguments(leave, 1, (Object) null), type, 0, attempt);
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
    MethodHandle report = MethodHandles.insertArguments(own("report"), 0, call, isQuiet);
    return Handles.before(report, call);
  }

  /**
   * Tells whether the caller's own fields may have to stay in step with what a call changes. They
   * need not with a static cache or counter from which the caller only draws a value.
   */
  static boolean mayBelongToCaller(MethodInfo callee, Caller caller) {
    return Provenance.of(caller.host()) != Provenance.APPLICATION
        && !QUESTIONS.contains(callee.name())
        && !(isDraw(callee) && Ownership.isOnlyStatic(callee, caller.host()));
  }

  /** Notes an effect of an irrevocable transaction. Its source stands for the place in the code. */
  static void report(Object source, boolean isQuiet, Attempt attempt) {
    int depth = attempt.watchedCalls;
    if (depth == 0) {
      return;
    }
    Finding known = findings(attempt).peek();
    if (known == null || known.depth() != depth || known.source() != source) {
      add(new Finding(depth, source, classesOnStack(), isQuiet), attempt);
    }
  }

  private static boolean isDraw(MethodInfo callee) {
    return !callee.descriptor().endsWith(")V")
        && !callee.descriptor().endsWith(")Z")
        && !callee.name().startsWith("remove")
        && !callee.declaringClass().getName().startsWith("java.nio.");
  }

  private static boolean worksOnFirstArgument(MethodInfo method) {
    Type[] parameters = Type.getArgumentTypes(method.descriptor());
    return parameters.length > 0
        && parameters[0].getSort() == Type.OBJECT
        && !parameters[0].getInternalName().startsWith("java/");
  }

  private static Set<String> classesOnStack() {
    Set<String> classes = new HashSet<>();
    Backtrace stack = new Backtrace(new Throwable());
    for (int frame = 0; frame < stack.size(); frame++) {
      if (OF_FRAMES.get(stack.classAt(frame)) == Provenance.APPLICATION) {
        break;
      }
      classes.add(stack.classAt(frame).getName());
    }
    return classes;
  }

  private static void add(Finding finding, Attempt attempt) {
    Deque<Finding> findings = findings(attempt);
    boolean isQuiet = finding.isQuiet();
    if (!findings.isEmpty() && findings.getFirst().depth() == finding.depth()) {
      Finding earlier = findings.pop();
      finding.classes().addAll(earlier.classes());
      isQuiet &= earlier.isQuiet();
    }
    findings.push(new Finding(finding.depth(), finding.source(), finding.classes(), isQuiet));
    attempt.watchedCallWithEffect = finding.depth();
  }

  private static Deque<Finding> findings(Attempt attempt) {
    return attempt.transaction().notes(Findings.class, Findings::new).stack;
  }

  private static long enter(Attempt attempt) {
    attempt.watchedCalls++;
    return attempt.undo().position();
  }

  private static void leave(
      WatchedCalls call, long position, @Nullable Object subject, Attempt attempt) {
    if (attempt.watchedCalls-- == attempt.watchedCallWithEffect) {
      call.settle(position, subject, attempt);
    }
  }

  private void settle(long position, @Nullable Object subject, Attempt attempt) {
    Deque<Finding> findings = findings(attempt);
    Finding finding = findings.pop();
    attempt.watchedCallWithEffect = findings.isEmpty() ? 0 : findings.getFirst().depth();
    boolean isLambda = method.declaringClass().isHidden(); // It has no frame of its own.
    Class<?> owner = isLambda ? method.declaringClass().getNestHost() : method.declaringClass();
    boolean isInLibrary = LibraryCalls.isLibrary(owner);
    if (isLambda || finding.classes().contains(owner.getName())) {
      // A stream's or an iterator's buffer is part of its input or output.
      boolean needsWarning = finding.isQuiet() && isInLibrary && !(subject instanceof Closeable);
      List<Object> roots = new ArrayList<>(isInLibrary ? List.of(owner) : List.of());
      if (subject != null) {
        roots.add(subject);
      }
      ObjectsInStep.note(roots, position, needsWarning ? site : null, attempt);
    }
    if (!isOutermost && finding.depth() > 1) {
      add(new Finding(finding.depth() - 1, this, finding.classes(), finding.isQuiet()), attempt);
    }
  }

  private static MethodHandle own(String name) {
    return Lookups.named(WatchedCalls.class, name);
  }
}
