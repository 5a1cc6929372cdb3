/**
 * Decides what each call site in generated code runs, when the site is first reached. The answer is
 * a method handle on a twin, on the original, or on a replacement.
 */
package org.tacitstm.agent.internal.link;
