/**
 * Obstruction-free DSTM, with invisible or visible reads. A transaction owns the slots that it
 * opens, and a contention manager decides whether a rival waits or aborts it.
 */
package org.tacitstm.internal.algorithm.nonblocking.dstm;
