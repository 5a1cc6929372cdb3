/**
 * A management bean that shows the statistics of a running JVM, and that switches the tracing of
 * transactions on and off.
 */
package org.tacitstm.agent.internal.diagnostics.jmx;
