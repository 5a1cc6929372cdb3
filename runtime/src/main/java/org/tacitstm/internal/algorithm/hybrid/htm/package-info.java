/**
 * An emulation of best-effort hardware transactions, with tracked cache lines and a bounded
 * capacity. It knows nothing of the algorithms that run on it.
 */
package org.tacitstm.internal.algorithm.hybrid.htm;
