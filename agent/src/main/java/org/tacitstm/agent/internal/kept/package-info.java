/**
 * The changes in memory that rollbacks leave behind. Each is warned about once, with the user's
 * line, and counted for the report.
 */
package org.tacitstm.agent.internal.kept;
