/**
 * What DSTM and AVSTM share: copying committed values to the real fields in such a way that a
 * stalled committer need not block the others.
 */
package org.tacitstm.internal.algorithm.nonblocking;
