/**
 * Writes the totals as a report, either as an HTML page for people or as JSON for programs. Users'
 * text is escaped in both.
 */
package org.tacitstm.agent.internal.diagnostics.report;
