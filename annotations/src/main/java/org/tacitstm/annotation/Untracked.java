package org.tacitstm.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Exempts a method, a field, or all members that a class declares, from transactions. They run, or
 * are accessed, as written: once per attempt, not isolated and never undone.
 *
 * <p>On a field it covers the field itself, not the object or array that the field refers to. An
 * untracked method may or may not see what the calling transaction has written so far.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.FIELD, ElementType.TYPE})
public @interface Untracked {}
