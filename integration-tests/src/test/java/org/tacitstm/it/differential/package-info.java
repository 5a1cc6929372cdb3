/**
 * Snippets of everyday Java, each run plainly, committed and rolled back, with the outcomes
 * compared. A class of scenarios is a table of snippets for one part of the JDK or for libraries.
 */
package org.tacitstm.it.differential;
