/**
 * Follows single transactions, to find what they touched, which location made them lose, and which
 * call made them irrevocable.
 */
package org.tacitstm.agent.internal.diagnostics.trace;
