/**
 * Generates code: the twins, which are copies of methods with barriers, and the drivers that run
 * them in a transaction. Their call sites are left for linking.
 */
package org.tacitstm.agent.internal.twin;
