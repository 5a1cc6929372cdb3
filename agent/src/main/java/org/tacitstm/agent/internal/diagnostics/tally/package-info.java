/**
 * Adds up traced transactions by atomic method. The report and the management bean both read these
 * totals.
 */
package org.tacitstm.agent.internal.diagnostics.tally;
