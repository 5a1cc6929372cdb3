/**
 * Ways to watch transactions, which cost nothing until they are switched on. The packages below
 * collect the facts and present them.
 */
package org.tacitstm.agent.internal.diagnostics;
