/**
 * Emits Flight Recorder events. Transactions are traced for them only while a recording has the
 * events enabled.
 */
package org.tacitstm.agent.internal.diagnostics.jfr;
