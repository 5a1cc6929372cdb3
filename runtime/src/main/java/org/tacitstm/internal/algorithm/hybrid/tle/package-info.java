/**
 * Transactional lock elision. Hardware transactions only check that one global lock is free, and
 * the slow path holds that lock throughout.
 */
package org.tacitstm.internal.algorithm.hybrid.tle;
