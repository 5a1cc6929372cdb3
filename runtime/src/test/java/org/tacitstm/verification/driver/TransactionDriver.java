package org.tacitstm.verification.driver;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.tacitstm.internal.algorithm.MethodProfile;
import org.tacitstm.internal.barrier.Guards;
import org.tacitstm.internal.config.Option;
import org.tacitstm.internal.config.Settings;
import org.tacitstm.internal.history.Event;
import org.tacitstm.internal.transaction.AtomicMethod;
import org.tacitstm.internal.transaction.Attempt;
import org.tacitstm.internal.transaction.Engine;
import org.tacitstm.internal.transaction.Transaction;
import org.tacitstm.verification.explorer.Driver;
import org.tacitstm.verification.explorer.Environment;
import org.tacitstm.verification.explorer.Exhaustion;
import org.tacitstm.verification.explorer.Program;
import org.tacitstm.verification.explorer.Program.Action;
import org.tacitstm.verification.explorer.Program.Operation;
import org.tacitstm.verification.explorer.Steps;
import org.tacitstm.verification.explorer.Variables;

/**
 * Drives whole transactions as woven code does, until they commit. Under {@code auto} each one is
 * tried with every profile that its method can have learnt, and so in every mode.
 */
public final class TransactionDriver implements Driver {
  private static final Field PROFILE = field(AtomicMethod.class, "profile");

  /** More than any algorithm needs, by default, to make a transaction sure to finish. */
  private static final int MOST_ATTEMPTS = 64;

  /** What a method can have learnt, which makes it start in a mode other than the usual. */
  public enum Lesson {
    TAKES_THE_GATE("writerEvidence"),
    TAKES_LOCKS("lockingRuns"),
    ONLY_READS("readOnlyRuns");

    /** Those that matter to {@code auto}. */
    static final List<Lesson> STEERING = List.of(TAKES_THE_GATE, TAKES_LOCKS);

    private final String field;

    Lesson(String field) {
      this.field = field;
    }
  }

  private final List<Lesson> lessons;
  private final Engine engine;
  private final Variables variables;

  private TransactionDriver(Engine engine, Variables variables, List<Lesson> lessons) {
    this.lessons = lessons;
    this.engine = engine;
    this.variables = variables;
  }

  /** Under {@code auto}, only an effect opens the locking phase here. */
  public static Driver.Factory factory(String text) {
    boolean isAuto = Settings.parse(text).text(Option.ALGORITHM).equals("auto");
    return isAuto
        ? factory(text, SmallAuto.mixed(), List.of(Lesson.TAKES_THE_GATE))
        : factory(text, new Arguments(text), List.of(Lesson.ONLY_READS));
  }

  /** The same, with an algorithm that the arguments cannot describe. */
  public static Driver.Factory factory(String text, AlgorithmFactory algorithms) {
    return factory(text, algorithms, Lesson.STEERING);
  }

  /** The same, for methods that have learnt nothing or one of these. */
  public static Driver.Factory factory(
      String text, AlgorithmFactory algorithms, List<Lesson> lessons) {
    Arguments arguments = new Arguments(text);
    return (variables, attempts) ->
        new TransactionDriver(
            new Engine(arguments.settings(), algorithms.create()), variables, lessons);
  }

  @Override
  public Runnable thread(List<Program.Transaction> transactions) {
    return () -> {
      Transaction descriptor = new Transaction(engine);
      for (Program.Transaction transaction : transactions) {
        if (transaction.plain()) {
          runPlain(transaction);
        } else {
          run(descriptor, transaction);
        }
      }
    };
  }

  private void runPlain(Program.Transaction transaction) {
    Steps.beginAttempt(transaction.number());
    for (Operation operation : transaction.operations()) {
      Access access = Access.of(operation, variables);
      if (operation.action() == Action.READ) {
        access.recordRead(access.load());
      } else {
        access.store();
        access.recordWrite();
      }
    }
    Steps.endAttempt(Event.Type.COMMIT);
  }

  private void run(Transaction descriptor, Program.Transaction transaction) {
    AtomicMethod method = newMethod(transaction.alone());
    List<Object> created = new ArrayList<>();
    descriptor.enter();
    Event.Type outcome = Event.Type.ABORT;
    for (int lost = 0; outcome == Event.Type.ABORT; lost++) {
      if (lost == MOST_ATTEMPTS) {
        throw new IllegalStateException("a transaction starves");
      }
      Steps.beginAttempt(100 * lost + transaction.number());
      outcome = attempt(descriptor, method, transaction, created);
      requireNothingLeftIn(descriptor.attempt(), created);
      Steps.endAttempt(outcome);
    }
  }

  private static void requireNothingLeftIn(Attempt attempt, List<Object> created) {
    if (attempt.runsDirectly() || attempt.onlyLocks()) {
      throw new IllegalStateException("an attempt that is over still has its mode");
    }
    for (Object object : created) {
      if (attempt.isNew(object)) {
        throw new IllegalStateException("an object that others may have seen is still new");
      }
    }
  }

  private Event.Type attempt(
      Transaction descriptor,
      AtomicMethod method,
      Program.Transaction transaction,
      List<Object> created) {
    List<Operation> operations = transaction.operations();
    Twin twin = null;
    boolean pastEffect = transaction.alone();
    try {
      twin =
          new Twin(
              descriptor.attempt(),
              engine,
              descriptor.begin(method, descriptor.attempt(), engine),
              transaction.logged());
      boolean goesOn = true;
      for (int i = 0; goesOn && i < operations.size(); i++) {
        Steps.beginOperation();
        if (operations.get(i).action() == Action.NEW) {
          created.add(Guards.adopt(new long[1], descriptor.attempt()));
        }
        goesOn = performOrFail(descriptor, twin, operations.get(i));
        pastEffect |= operations.get(i).action() == Action.EFFECT;
      }
      Steps.beginOperation();
      twin.confirmResult();
      Environment.record(Event.Type.TRY, 0, 0);
      descriptor.commit();
    } catch (Throwable thrown) {
      if (!recovers(descriptor, method, thrown)) {
        twin.exposeLoads();
        return Event.Type.THROW;
      }
      if (pastEffect) {
        throw new IllegalStateException("an effect would be repeated", thrown);
      }
      return Event.Type.ABORT;
    }
    descriptor.leave(method, descriptor.attempt(), engine);
    return Event.Type.COMMIT;
  }

  private boolean performOrFail(Transaction descriptor, Twin twin, Operation operation) {
    Environment.failAt(operation.failsAt(), true);
    try {
      return perform(descriptor, twin, operation);
    } catch (Exhaustion caughtByTheUser) {
      Guards.caught(caughtByTheUser, descriptor.attempt());
      return true;
    } finally {
      Environment.failAt(0, false);
    }
  }

  /** Returns false to skip the remaining operations. */
  private boolean perform(Transaction descriptor, Twin twin, Operation operation) {
    Access access = Access.of(operation, variables);
    switch (operation.action()) {
      case READ, GUARD -> {
        return twin.read(access) == 0 || operation.action() == Action.READ;
      }
      case WRITE -> {
        twin.write(access);
        access.recordWrite();
      }
      case UNDONE_WRITE -> {
        twin.confirmLoads();
        writeInFailingScope(descriptor, access);
      }
      case EFFECT -> {
        twin.confirmLoads();
        beforeEffect(descriptor, twin);
      }
      case NEW -> {}
      // Unconfirmed, as when a value that was just loaded makes the JVM throw.
      case THROW -> throw new UsersException();
    }
    return true;
  }

  /** Under {@code auto} an effect may also be confined, and then it may block or not. */
  private void beforeEffect(Transaction descriptor, Twin twin) {
    int kind = engine.isSteered() ? ThreadLocalRandom.current().nextInt(3) : 0;
    if (kind == 0) {
      descriptor.beforeEffect("an effect");
      twin.noteAlone();
    } else {
      descriptor.beforeConfinedEffect("a confined effect", kind == 2);
    }
  }

  private void writeInFailingScope(Transaction descriptor, Access access) {
    AtomicMethod nested = new AtomicMethod("nested", List.of(), false);
    descriptor.enter();
    Throwable thrown = new UsersException();
    try {
      new Twin(
              descriptor.attempt(),
              engine,
              descriptor.begin(nested, descriptor.attempt(), engine),
              false)
          .write(access);
    } catch (Throwable conflict) {
      thrown = conflict;
    }
    if (recovers(descriptor, nested, thrown)) {
      throw new IllegalStateException("a nested call was told to run again");
    }
  }

  /** Returns false if the user's exception came out. */
  private static boolean recovers(Transaction descriptor, AtomicMethod method, Throwable thrown) {
    try {
      descriptor.recover(method, thrown);
      return true;
    } catch (UsersException expected) {
      return false;
    } catch (RuntimeException | Error other) {
      throw other;
    } catch (Throwable checked) {
      throw new IllegalStateException(checked);
    }
  }

  private AtomicMethod newMethod(boolean irrevocable) {
    AtomicMethod method = new AtomicMethod("outermost", List.of(), irrevocable);
    if ((engine.isSteered() || engine.clock() != null) && !irrevocable) {
      int choice = ThreadLocalRandom.current().nextInt(lessons.size() + 1);
      try {
        if (choice > 0) {
          field(MethodProfile.class, lessons.get(choice - 1).field).setInt(PROFILE.get(method), 16);
        }
      } catch (IllegalAccessException e) {
        throw new LinkageError("cannot set a profile", e);
      }
    }
    return method;
  }

  private static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError(owner + " has no field " + name, e);
    }
  }

  private static final class UsersException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UsersException() {
      super(null, null, false, false);
    }
  }
}
