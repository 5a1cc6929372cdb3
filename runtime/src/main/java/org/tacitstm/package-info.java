/**
 * Tacit's public API. {@link org.tacitstm.Stm} runs atomic blocks, waits for conditions and reports
 * statistics, in a JVM that was started with Tacit's agent.
 */
package org.tacitstm;
