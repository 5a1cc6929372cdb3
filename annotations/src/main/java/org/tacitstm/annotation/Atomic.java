package org.tacitstm.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a method, and everything that it calls, as one atomic and isolated transaction.
 *
 * <p>An exception that leaves the method undoes its writes. The method may run more than once; only
 * the last run has any effect. The annotation is not inherited by overriding methods, and is
 * refused on abstract and native methods, and on Kotlin's {@code suspend} and {@code inline}
 * functions.
 *
 * <p>On a class or an interface, it covers each method with a body that the type itself declares,
 * unless the method is private or {@link Untracked}. Constructors, nested classes and subclasses
 * are not covered. A method's own {@code @Atomic} takes the place of its class's.
 *
 * <p>It needs {@code -javaagent:tacit-agent.jar}, and does nothing without it: call {@code
 * Stm.requireAgent()} at start-up.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Atomic {
  /** Exceptions, with their subclasses, that commit the method's writes instead of undoing them. */
  Class<? extends Throwable>[] commitOn() default {};

  /** Whether the transaction is irrevocable from its start, and so runs alone and exactly once. */
  boolean irrevocable() default false;
}
